/** The C types of PKCS#11, laid out for this platform. */
import koffi, {type TypeObject} from 'koffi';

/** A CK_ULONG. koffi gives a bigint for what a number cannot hold, such as a handle that is really a pointer. */
export type Ulong = number | bigint;

const LAYOUTS = {
  windows: {ulong: 'uint32', struct: koffi.pack},
  unix: {ulong: 'ulong', struct: koffi.struct},
};
const {ulong, struct} = LAYOUTS[process.platform === 'win32' ? 'windows' : 'unix'];

const bytes = (length: number): TypeObject => koffi.array('uint8', length, 'Typed');
const VERSION = bytes(2);

export const CK_ULONG = koffi.type(ulong);

export const CK_FUNCTION_LIST = struct({version: VERSION, functions: koffi.array('void *', 68, 'Array')});

/** NSS takes its parameters from `reserved`, and reads one more pointer after it. */
export const CK_C_INITIALIZE_ARGS = struct({
  mutexFunctions: koffi.array('void *', 4, 'Array'),
  flags: ulong,
  reserved: 'void *',
  end: 'void *',
});

export const CK_SLOT_INFO = struct({
  description: bytes(64),
  manufacturer: bytes(32),
  flags: ulong,
  hardwareVersion: VERSION,
  firmwareVersion: VERSION,
});

export const CK_TOKEN_INFO = struct({
  label: bytes(32),
  manufacturer: bytes(32),
  model: bytes(16),
  serialNumber: bytes(16),
  flags: ulong,
  sessionCounts: koffi.array(ulong, 4),
  maxPinLength: ulong,
  minPinLength: ulong,
  memory: koffi.array(ulong, 4),
  hardwareVersion: VERSION,
  firmwareVersion: VERSION,
  time: bytes(16),
});

export const CK_ATTRIBUTE = struct({type: ulong, value: 'void *', length: ulong});
export const CK_MECHANISM = struct({type: ulong, parameter: 'void *', length: ulong});
export const CK_MECHANISM_INFO = struct({minKeySize: ulong, maxKeySize: ulong, flags: ulong});
export const CK_RSA_PKCS_PSS_PARAMS = struct({hash: ulong, mgf: ulong, saltLength: ulong});
export const CK_RSA_PKCS_OAEP_PARAMS = struct({
  hash: ulong,
  mgf: ulong,
  source: ulong,
  label: 'void *',
  labelLength: ulong,
});
export const CK_ECDH1_DERIVE_PARAMS = struct({
  kdf: ulong,
  sharedLength: ulong,
  shared: 'void *',
  pointLength: ulong,
  point: 'void *',
});

export function encode(type: TypeObject, value: unknown): Buffer {
  const buffer = Buffer.alloc(type.size);
  koffi.encode(buffer, type, value);
  return buffer;
}

/** Fixed-width fields are padded with blanks, or by some modules with NULs. */
export function decodeText(field: Uint8Array = new Uint8Array()): string {
  return Buffer.from(field).toString().replaceAll('\0', ' ').trim();
}
