import {existsSync} from 'node:fs';
import {delimiter, join, resolve} from 'node:path';

/** `program` is a name on the PATH, or a full path. */
export function isInstalled(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(resolve(folder, program)));
}

/** By its full path, because Windows looks for programs in the current folder first. */
export function windowsProgram(name: string): string {
  return join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}
