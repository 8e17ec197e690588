// RSA keys are slow to make, so test files share them through `.cache/`. No key comes twice in one file.
import {createPrivateKey, generateKeyPair, type KeyObject} from 'node:crypto';
import {existsSync, mkdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {promisify} from 'node:util';
import {writeAtomically} from '../../native-host/atomic-write.ts';
import {ROOT} from '../../scripts/build/root.ts';

const FOLDER = join(ROOT, '.cache', 'test-keys');
const taken = new Map<number, number>();

export async function nextRsaKey(modulusLength: number): Promise<{privateKey: KeyObject}> {
  const index = taken.get(modulusLength) ?? 0;
  taken.set(modulusLength, index + 1);
  const path = join(FOLDER, `rsa-${modulusLength}-${index}.pem`);
  if (existsSync(path)) return {privateKey: createPrivateKey(readFileSync(path))};
  const {privateKey} = await promisify(generateKeyPair)('rsa', {modulusLength});
  mkdirSync(FOLDER, {recursive: true});
  await writeAtomically(path, privateKey.export({type: 'pkcs8', format: 'pem'}).toString(), 0o644);
  return {privateKey};
}
