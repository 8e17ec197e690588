import {existsSync, realpathSync} from 'node:fs';
import {delimiter, resolve} from 'node:path';

const MULTIARCH: Partial<Record<NodeJS.Architecture, string>> = {
  x64: 'x86_64-linux-gnu',
  arm64: 'aarch64-linux-gnu',
  arm: 'arm-linux-gnueabihf',
  ia32: 'i386-linux-gnu',
};

/** One row per middleware: where each system keeps its module. The first that exists is used. */
const KNOWN_MODULES: Record<string, Partial<Record<NodeJS.Platform, string[]>>> = {
  OpenSC: {
    linux: [`/usr/lib/${MULTIARCH[process.arch] ?? ''}`, '/usr/lib64', '/usr/lib', '/usr/local/lib'].map(
      (folder) => `${folder}/opensc-pkcs11.so`,
    ),
    darwin: ['/Library/OpenSC/lib', '/opt/homebrew/lib', '/usr/local/lib'].map(
      (folder) => `${folder}/opensc-pkcs11.so`,
    ),
    win32: [`${process.env.ProgramFiles ?? 'C:\\Program Files'}\\OpenSC Project\\OpenSC\\pkcs11\\opensc-pkcs11.dll`],
  },
};

function discover(): string[] {
  return Object.values(KNOWN_MODULES).flatMap((places) => places[process.platform]?.find(existsSync) ?? []);
}

/** A path that does not exist stays in the list, so that it is reported as a problem. */
function canonical(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** The modules to load, each once. `CARDSIGN_MODULES` replaces both discovery and the configuration. */
export function findModules(configured: string[]): string[] {
  const paths = process.env.CARDSIGN_MODULES?.split(delimiter).filter(Boolean) ?? [...discover(), ...configured];
  return [...new Set(paths.map(canonical))];
}
