/** Where middleware keeps its PKCS#11 module on each system. */
import {posix, win32} from 'node:path';

export interface KnownModule {
  name: string;
  /** Candidate paths. The first that exists is used. */
  places: Partial<Record<NodeJS.Platform, string[]>>;
}

const MULTIARCH: Partial<Record<NodeJS.Architecture, string>> = {
  x64: 'x86_64-linux-gnu',
  arm64: 'aarch64-linux-gnu',
  arm: 'arm-linux-gnueabihf',
  ia32: 'i386-linux-gnu',
};
const LINUX_FOLDERS = [`/usr/lib/${MULTIARCH[process.arch] ?? ''}`, '/usr/lib64', '/usr/lib', '/usr/local/lib'];
const MAC_FOLDERS = ['/opt/homebrew/lib', '/usr/local/lib'];

function within(folders: string[], files: string[]): string[] {
  return files.flatMap((file) => folders.flatMap((lib) => [posix.join(lib, file), posix.join(lib, 'pkcs11', file)]));
}

const linux = (...files: string[]): string[] => within(LINUX_FOLDERS, files);
const mac = (...files: string[]): string[] => within(MAC_FOLDERS, files);
const programs = (path: string): string => win32.join(process.env.ProgramFiles ?? 'C:\\Program Files', path);
const system32 = (file: string): string => win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', file);

function row(name: string, linux: string[], darwin: string[] = [], win32: string[] = []): KnownModule {
  return {name, places: {linux, darwin, win32}};
}

/** In order of rank: of two modules that can sign with as many of a card's keys, the earlier serves it. */
export const KNOWN_MODULES: KnownModule[] = [
  row(
    'OpenSC',
    linux('opensc-pkcs11.so'),
    ['/Library/OpenSC/lib/opensc-pkcs11.so', ...mac('opensc-pkcs11.so')],
    [programs('OpenSC Project/OpenSC/pkcs11/opensc-pkcs11.dll')],
  ),
  row('YubiKey (ykcs11)', linux('libykcs11.so', 'libykcs11.so.2'), mac('libykcs11.dylib'), [
    programs('Yubico/Yubico PIV Tool/bin/libykcs11.dll'),
  ]),
  row(
    'ActivClient',
    ['/usr/local/ActivIdentity/ActivClient/lib/libacpkcs211.so', ...linux('libacpkcs211.so')],
    ['/Library/Frameworks/ac.ac4mac.pkcs11.framework/Versions/Current/Libraries/acpkcs220.dylib'],
    [programs('HID Global/ActivClient/acpkcs211.dll'), programs('ActivIdentity/ActivClient/acpkcs211.dll')],
  ),
  row(
    'SafeNet',
    linux('libeTPkcs11.so', 'libeToken.so'),
    [...mac('libeTPkcs11.dylib'), '/Library/Frameworks/eToken.framework/Versions/Current/libeToken.dylib'],
    [system32('eTPKCS11.dll')],
  ),
  row('Thales IDPrime', linux('libIDPrimePKCS11.so'), mac('libIDPrimePKCS11.dylib'), [
    programs('SafeNet/Authentication/SAC/x64/IDPrimePKCS1164.dll'),
    programs('Gemalto/IDGo 800 PKCS#11/IDPrimePKCS1164.dll'),
  ]),
  row(
    'Gemalto Classic Client',
    linux('libgclib.so', 'ClassicClient/libgclib.so'),
    [],
    [programs('Gemalto/Classic Client/BIN/gclib.dll')],
  ),
  row(
    'SafeSign',
    linux('libaetpkss.so', 'libaetpkss.so.3'),
    [...mac('libaetpkss.dylib'), '/Applications/tokenadmin.app/Contents/Frameworks/libaetpkss.dylib'],
    [system32('aetpkss1.dll')],
  ),
  row('CardOS', linux('libcardos11.so'), mac('libcardos11.dylib'), [system32('cardos11_64.dll')]),
  row(
    'Bit4id',
    linux('libbit4xpki.so', 'bit4id/libbit4xpki.so'),
    ['/Library/bit4id/pkcs11/libbit4xpki.dylib'],
    [system32('bit4xpki.dll')],
  ),
  row(
    'Belgian eID',
    linux('libbeidpkcs11.so.0'),
    [
      '/Library/Belgium Identity Card/Pkcs11/beid-pkcs11.bundle/Contents/MacOS/libbeidpkcs11.dylib',
      ...mac('libbeidpkcs11.dylib'),
    ],
    [system32('beidpkcs11.dll')],
  ),
  row('CoolKey', linux('libcoolkeypk11.so'), ['/Library/Application Support/CoolKey/PKCS11/libcoolkeypk11.dylib']),
  row('CACKey', linux('libcackey.so'), ['/Library/CACKey/libcackey.dylib'], [system32('libcackey.dll')]),
];

/** Where p11-kit looks for a module that is registered by its file name alone. */
export const P11_KIT_MODULE_FOLDERS = [...LINUX_FOLDERS, '/opt/homebrew/lib'].map((lib) => posix.join(lib, 'pkcs11'));
