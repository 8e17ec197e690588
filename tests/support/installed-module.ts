import {existsSync, readdirSync} from 'node:fs';
import {join} from 'node:path';

/** The path of a PKCS#11 module that a system package put among the libraries. */
export function installedModule(name: string): string {
  const multiarch = readdirSync('/usr/lib').filter((entry) => entry.includes('-linux-'));
  const folders = ['/usr/lib', '/usr/lib64', ...multiarch.map((entry) => join('/usr/lib', entry))];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  if (!path) throw new Error(`${name} is not installed. "npm test" installs what the tests need.`);
  return path;
}
