/** Asks PC/SC for its readers, without connecting to any card. The calls block, so they get a process of their own. */
import koffi from 'koffi';

export interface Reader {
  name: string;
  card: 'absent' | 'present' | 'mute' | 'exclusive';
}

export type PcscAnswer = {readers: Reader[]} | {failure: 'no-library' | 'stopped' | 'denied' | 'unresponsive'};

const LIBRARIES = {
  linux: {path: 'libpcsclite.so.1', word: 'unsigned long', context: 'long', atrBytes: 33},
  darwin: {path: '/System/Library/Frameworks/PCSC.framework/PCSC', word: 'uint32', context: 'int32', atrBytes: 33},
  win32: {path: 'winscard.dll', word: 'uint32', context: 'uintptr_t', atrBytes: 36},
};
const WIDE = process.platform === 'win32';
const {path, word, context, atrBytes} = LIBRARIES[WIDE ? 'win32' : process.platform === 'darwin' ? 'darwin' : 'linux'];

const SCOPE_SYSTEM = 2;
const NO_READERS = 0x8010002e;
const SECURITY_VIOLATION = 0x8010006a;
const MAX_NAMES_BYTES = 65536;
/** The first bit that is set says most. */
const CARD_STATES = [
  [0x200, 'mute'],
  [0x80, 'exclusive'],
  [0x20, 'present'],
] as const;

type Library = ReturnType<typeof koffi.load>;
type Signature = (string | ReturnType<typeof koffi.out>)[];

function bind(library: Library, name: string, parameters: Signature): (...args: unknown[]) => number {
  const call = library.func('__stdcall', name, 'uint32', parameters);
  return (...args) => Number(call(...args));
}

export function askPcsc(): PcscAnswer {
  let library: Library;
  try {
    library = koffi.load(path);
  } catch {
    return {failure: 'no-library'};
  }
  const establish = bind(library, 'SCardEstablishContext', [
    word,
    'void *',
    'void *',
    koffi.out(koffi.pointer(context)),
  ]);
  const list = bind(library, `SCardListReaders${WIDE ? 'W' : ''}`, [
    context,
    'void *',
    'void *',
    koffi.inout(koffi.pointer(word)),
  ]);

  const handle: unknown[] = [0];
  const names = Buffer.alloc(MAX_NAMES_BYTES);
  const result = establish(SCOPE_SYSTEM, null, null, handle) || list(handle[0], null, names, [MAX_NAMES_BYTES / 2]);
  if (result === NO_READERS) return {readers: []};
  if (result !== 0) return {failure: result === SECURITY_VIOLATION ? 'denied' : 'stopped'};
  const readers = names.toString(WIDE ? 'utf16le' : 'utf8').split('\0');
  return {readers: readers.filter(Boolean).map((name) => ({name, card: cardIn(library, handle[0], name)}))};
}

function cardIn(library: Library, handle: unknown, name: string): Reader['card'] {
  const members = {name: WIDE ? 'str16' : 'str', user: 'void *', known: word, event: word, atrLength: word};
  const type = koffi.struct({...members, atr: koffi.array('uint8', atrBytes)});
  const getStatus = bind(library, `SCardGetStatusChange${WIDE ? 'W' : ''}`, [
    context,
    word,
    koffi.inout(koffi.pointer(type)),
    word,
  ]);
  const state = {name, user: null, known: 0, event: 0, atrLength: 0, atr: new Uint8Array(atrBytes)};
  getStatus(handle, 0, state, 1);
  return CARD_STATES.find(([bit]) => state.event & bit)?.[1] ?? 'absent';
}
