// The framing of ISO 7816-4: short command APDUs, status words and BER-TLV.

const NAMES = {
  0x20: 'VERIFY',
  0x24: 'CHANGE REFERENCE DATA',
  0x87: 'GENERAL AUTHENTICATE',
  0xa4: 'SELECT',
  0xc0: 'GET RESPONSE',
  0xcb: 'GET DATA',
  0xf8: 'GET SERIAL',
  0xfd: 'GET VERSION',
} as const;

export const STATUS = {
  ok: 0x9000,
  moreData: 0x6100,
  triesLeft: 0x63c0,
  notVerified: 0x6982,
  blocked: 0x6983,
  wrongData: 0x6a80,
  notFound: 0x6a82,
  wrongParameters: 0x6a86,
  unknownReference: 0x6a88,
  unknownInstruction: 0x6d00,
};

export interface Command {
  name: (typeof NAMES)[keyof typeof NAMES] | 'UNKNOWN';
  /** More of this command's data follows in the next APDU. */
  chained: boolean;
  p1: number;
  p2: number;
  data: Buffer;
  /** How many bytes the answer may hold. */
  limit: number;
}

/** Data, which implies success, or a bare status word. */
export type Answer = Buffer | number;

export function parseCommand(apdu: Buffer): Command {
  const [cla = 0, ins = 0, p1 = 0, p2 = 0, length = 0] = apdu;
  const hasData = apdu.length > 5;
  return {
    name: ins in NAMES ? NAMES[ins as keyof typeof NAMES] : 'UNKNOWN',
    chained: (cla & 0x10) !== 0,
    p1,
    p2,
    data: apdu.subarray(5, 5 + length),
    limit: (hasData ? apdu[5 + length] : length) || 256,
  };
}

export function hex(text: string): Buffer {
  return Buffer.from(text, 'hex');
}

export function uint16(value: number): Buffer {
  return Buffer.of(value >> 8, value & 0xff);
}

export function tlv(tag: number, ...parts: Uint8Array[]): Buffer {
  const value = Buffer.concat(parts);
  const size = value.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, ...uint16(size)];
  return Buffer.concat([Buffer.of(tag, ...length), value]);
}

/** The value of the first element with a one-byte `tag`, if there is one. */
export function findTlv(bytes: Buffer | undefined, tag: number): Buffer | undefined {
  if (!bytes || bytes.length < 2) return undefined;
  const first = bytes.readUInt8(1);
  const start = first > 0x80 ? 2 + first - 0x80 : 2;
  const end = start + (first > 0x80 ? bytes.readUIntBE(2, start - 2) : first);
  return bytes[0] === tag ? bytes.subarray(start, end) : findTlv(bytes.subarray(end), tag);
}
