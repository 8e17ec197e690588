/** Calls into a PKCS#11 module. They block, and all come from one thread, which is what every module can bear. */
import koffi from 'koffi';
import {messageOf} from '../../../core/errors.ts';
import {ProviderError} from '../../tokens/failure.ts';
import {isForAnotherProcessor} from './architecture.ts';
import {CKF, CKR} from './constants.ts';
import {Pkcs11Error} from './error.ts';
import {
  CK_ATTRIBUTE,
  CK_C_INITIALIZE_ARGS,
  CK_FUNCTION_LIST,
  CK_MECHANISM,
  CK_MECHANISM_INFO,
  CK_SLOT_INFO,
  CK_TOKEN_INFO,
  CK_ULONG,
  type Ulong,
} from './types.ts';

const POINTER = 'void *';
const ULONG_POINTER = koffi.inout(koffi.pointer(CK_ULONG));
const MECHANISM = koffi.pointer(CK_MECHANISM);
const TEMPLATE = [koffi.pointer(CK_ATTRIBUTE), CK_ULONG] as const;

/** Each function's place in CK_FUNCTION_LIST, and its parameters. */
const FUNCTIONS = {
  C_Initialize: [0, koffi.pointer(CK_C_INITIALIZE_ARGS)],
  C_Finalize: [1, POINTER],
  C_GetSlotList: [4, 'uint8', ULONG_POINTER, ULONG_POINTER],
  C_GetSlotInfo: [5, CK_ULONG, koffi.out(koffi.pointer(CK_SLOT_INFO))],
  C_GetTokenInfo: [6, CK_ULONG, koffi.out(koffi.pointer(CK_TOKEN_INFO))],
  C_GetMechanismList: [7, CK_ULONG, ULONG_POINTER, ULONG_POINTER],
  C_GetMechanismInfo: [8, CK_ULONG, CK_ULONG, koffi.out(koffi.pointer(CK_MECHANISM_INFO))],
  C_SetPIN: [11, CK_ULONG, POINTER, CK_ULONG, POINTER, CK_ULONG],
  C_OpenSession: [12, CK_ULONG, CK_ULONG, POINTER, POINTER, ULONG_POINTER],
  C_CloseSession: [13, CK_ULONG],
  C_Login: [18, CK_ULONG, CK_ULONG, POINTER, CK_ULONG],
  C_Logout: [19, CK_ULONG],
  C_CreateObject: [20, CK_ULONG, ...TEMPLATE, ULONG_POINTER],
  C_DestroyObject: [22, CK_ULONG, CK_ULONG],
  C_GetAttributeValue: [24, CK_ULONG, CK_ULONG, koffi.inout(koffi.pointer(CK_ATTRIBUTE)), CK_ULONG],
  C_FindObjectsInit: [26, CK_ULONG, ...TEMPLATE],
  C_FindObjects: [27, CK_ULONG, ULONG_POINTER, CK_ULONG, ULONG_POINTER],
  C_FindObjectsFinal: [28, CK_ULONG],
  C_DecryptInit: [33, CK_ULONG, MECHANISM, CK_ULONG],
  C_Decrypt: [34, CK_ULONG, POINTER, CK_ULONG, POINTER, ULONG_POINTER],
  C_SignInit: [42, CK_ULONG, MECHANISM, CK_ULONG],
  C_Sign: [43, CK_ULONG, POINTER, CK_ULONG, POINTER, ULONG_POINTER],
  C_GenerateKeyPair: [59, CK_ULONG, MECHANISM, ...TEMPLATE, ...TEMPLATE, ULONG_POINTER, ULONG_POINTER],
  C_WrapKey: [60, CK_ULONG, MECHANISM, CK_ULONG, CK_ULONG, POINTER, ULONG_POINTER],
  C_DeriveKey: [62, CK_ULONG, MECHANISM, CK_ULONG, ...TEMPLATE, ULONG_POINTER],
} as const;

type FunctionName = keyof typeof FUNCTIONS;
type NativeFunction = (...args: unknown[]) => Ulong;

/** koffi unloads a library once its handle is garbage, whatever function pointers into it remain. */
const loadedLibraries = new Set<unknown>();

function loadFunctionList(path: string): unknown[] {
  try {
    const library = koffi.load(path);
    loadedLibraries.add(library);
    const getFunctionList = library.func('C_GetFunctionList', CK_ULONG, [koffi.out(koffi.pointer(POINTER))]);
    const list: unknown[] = [null];
    if (getFunctionList(list) !== CKR.OK || !list[0]) throw new Error('C_GetFunctionList failed.');
    return (koffi.decode(list[0], CK_FUNCTION_LIST) as {functions: unknown[]}).functions;
  } catch (error) {
    const message = messageOf(error);
    throw new ProviderError(isForAnotherProcessor(path, message) ? 'wrong-architecture' : 'unloadable', message);
  }
}

export class Library {
  readonly #functions = new Map<string, NativeFunction>();

  constructor(path: string) {
    const addresses = loadFunctionList(path);
    for (const [name, [index, ...parameters]] of Object.entries(FUNCTIONS)) {
      if (!addresses[index]) continue;
      this.#functions.set(name, koffi.decode(addresses[index], koffi.proto(CK_ULONG, parameters)) as NativeFunction);
    }
  }

  /** `parameters` are a module's own settings, such as the folder of NSS's database. */
  initialize(parameters?: string): void {
    const reserved = parameters && Buffer.from(`${parameters}\0`);
    this.call(
      'C_Initialize',
      reserved ? {mutexFunctions: [null, null, null, null], flags: CKF.OS_LOCKING_OK, reserved, end: null} : null,
    );
  }

  /** Returns the function's CKR value. For clean-up, whose failure changes nothing. */
  attempt(name: FunctionName, ...args: unknown[]): number {
    return Number(this.#functions.get(name)?.(...args) ?? CKR.FUNCTION_NOT_SUPPORTED);
  }

  call(name: FunctionName, ...args: unknown[]): void {
    const start = performance.now();
    const value = this.attempt(name, ...args);
    if (value !== CKR.OK) throw new Pkcs11Error(name, value, performance.now() - start);
  }

  /** Asks for a list's length, then for the list, and again if it grew in between. */
  list(name: 'C_GetSlotList' | 'C_GetMechanismList', subject: Ulong): Ulong[] {
    for (;;) {
      const count: [number] = [0];
      this.call(name, subject, null, count);
      if (count[0] === 0) return [];
      const items = new Array<Ulong>(count[0]).fill(0);
      const value = this.attempt(name, subject, items, count);
      if (value === CKR.OK) return items.slice(0, count[0]);
      if (value !== CKR.BUFFER_TOO_SMALL) throw new Pkcs11Error(name, value);
    }
  }
}
