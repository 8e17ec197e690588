import {closeSync, openSync, readSync} from 'node:fs';

/** How the loaders of Linux, macOS and Windows say that a library was built for another processor. */
const LOADER_WORDS = /wrong ELF class|(incompatible|wrong) architecture|not a valid Win32|DLL in .* process/i;
const MACHINE_OFFSET = 18;

function elfMachineOf(path: string): number | undefined {
  const header = Buffer.alloc(MACHINE_OFFSET + 2);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    readSync(file, header);
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
  return header.toString('latin1', 0, 4) === '\x7fELF' ? header.readUInt16LE(MACHINE_OFFSET) : undefined;
}

/** Linux's loader says "No such file" of an ARM library on x86, so the header is read too. */
export function isForAnotherProcessor(path: string, loaderMessage: string): boolean {
  const machine = elfMachineOf(path);
  return LOADER_WORDS.test(loaderMessage) || (machine !== undefined && machine !== elfMachineOf(process.execPath));
}
