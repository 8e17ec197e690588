// Builds module.c and steers it through its folder.
import {execFile} from 'node:child_process';
import {mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {promisify} from 'node:util';

type Place = 'C_Initialize' | 'C_Finalize' | 'C_GetSlotList' | 'C_Login' | 'C_Sign';

export type Fault =
  | `${'crash' | 'hang'}:${Place}`
  | 'print'
  /** With `keypad`, what the person does there; otherwise they type the right PIN. A timeout takes 15 s. */
  | `keypad${'' | '-cancel' | '-timeout' | '-wrong'}`
  | 'logged-in'
  | 'never-logs-out'
  /** A wrong PIN gives CKR_GENERAL_ERROR. */
  | 'general-error'
  | 'always-authenticate'
  /** Wants the PIN for each signature, and does not say so. */
  | 'one-use-login';

export type FaultModule = Awaited<ReturnType<typeof createFaultModule>>;

/** The token lists `certificate`, has the PIN 123456, and answers every request to sign with `signature`. */
export async function createFaultModule(
  certificate: Uint8Array,
  {signature = Buffer.from('signed') as Uint8Array, compiler = 'cc', name = 'fault-module.so'} = {},
) {
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-fault-'));
  const path = join(folder, name);
  await promisify(execFile)(compiler, ['-shared', '-fPIC', '-o', path, join(import.meta.dirname, 'module.c')]);
  const read = (file: string) => readFileSync(join(folder, file), 'utf8');

  function write(file: string, content: string | Uint8Array) {
    writeFileSync(join(folder, 'next'), content);
    renameSync(join(folder, 'next'), join(folder, file));
  }

  /** Makes it a fresh token with these faults. */
  function reset(...faults: Fault[]) {
    const state = {certificate, signature, pin: '123456', tries: '3', calls: '', faults: faults.join(' ')};
    for (const [file, content] of Object.entries(state)) write(file, content);
  }

  reset();
  return {
    path,
    env: {CARDSIGN_MODULES: path, FAULT_MODULE_DIR: folder},
    reset,
    calls: () => read('calls').split('\n').filter(Boolean),
    triesLeft: () => Number(read('tries')),
    /** A copy whose ELF header names a processor that is not this one. */
    foreignCopy() {
      const bytes = readFileSync(path);
      bytes.writeUInt16LE(process.arch === 'x64' ? 183 : 62, 18);
      write('foreign.so', bytes);
      return join(folder, 'foreign.so');
    },
    remove: () => rmSync(folder, {recursive: true, force: true}),
  };
}
