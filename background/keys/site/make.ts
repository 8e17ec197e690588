/** Makes a site's key with the browser's WebCrypto, which also judges the algorithm, the usages and the key data. */
import {KEY_ALGORITHMS} from '../../../core/algorithms/key-algorithms.ts';
import {normalizeAlgorithm, type NormalizedAlgorithm} from '../../../core/algorithms/normalize.ts';
import {toBase64} from '../../../core/encoding/base64.ts';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import {CardsignError} from '../../../core/errors.ts';
import {thumbprint} from '../../../core/keys/public-key.ts';
import {LIMITS} from '../../../core/limits.ts';
import type {KeyAlgorithmInfo, KeyFormat, NewKey, Usage} from '../../../core/messages/page/keys.ts';
import type {RequestContext} from '../../page/request.ts';
import {operate} from '../operate.ts';
import {checkCount, FORMAT_OF_TYPE} from '../webcrypto.ts';
import type {SiteKey} from './store.ts';

interface Made {
  key: CryptoKey;
  material: Bytes;
}

const {subtle} = crypto;
const PUBLIC_USAGES: Usage[] = ['verify', 'encrypt', 'wrapKey'];
const PRIVATE_MEMBERS = ['d', 'p', 'q', 'dp', 'dq', 'qi', 'key_ops'];
/** The JWA names of RSA state no size. */
const JWA_RSA = {modulusLength: 2048, publicExponent: new Uint8Array([1, 0, 1])};

async function exported(key: CryptoKey): Promise<Bytes> {
  return new Uint8Array(await subtle.exportKey(FORMAT_OF_TYPE[key.type], key));
}

async function generate(algorithm: NormalizedAlgorithm, {usages}: NewKey): Promise<Made> {
  checkCount('modulusLength', algorithm.modulusLength, LIMITS.modulusLength);
  checkCount('length', algorithm.length, LIMITS.keyBytes * 8);
  const parameters = {...(algorithm.jwa && JWA_RSA), ...algorithm};
  const made = await subtle.generateKey(parameters, true, usages);
  const key = 'privateKey' in made ? made.privateKey : made;
  return {key, material: await exported(key)};
}

async function take(format: KeyFormat, data: object, algorithm: NormalizedAlgorithm, asked: NewKey): Promise<Made> {
  const size = data instanceof Uint8Array ? data.length : JSON.stringify(data).length;
  checkCount('The size of keyData', size, LIMITS.keyBytes);
  const importKey = (keyData: object, extractable: boolean): Promise<CryptoKey> =>
    format === 'jwk'
      ? subtle.importKey(format, keyData, algorithm, extractable, asked.usages)
      : subtle.importKey(format, keyData as Bytes, algorithm, extractable, asked.usages);

  const key = await importKey(data, asked.extractable);
  if (key.type === 'secret' && format === 'raw') return {key, material: data as Bytes};
  const copy = await importKey(format === 'jwk' ? {...data, ext: true} : data, true);
  return {key: copy, material: await exported(copy)};
}

async function make(algorithm: NormalizedAlgorithm, asked: NewKey, context: RequestContext): Promise<Made> {
  const {making} = asked;
  if (making.method === 'generateKey') return generate(algorithm, asked);
  if (making.method === 'importKey') return take(making.format, making.data, algorithm, asked);
  return take('raw', (await operate({...making, keyAlgorithm: algorithm}, context)) as Bytes, algorithm, asked);
}

async function spkiOf(key: CryptoKey): Promise<Bytes> {
  if (key.type === 'public') return exported(key);
  const members = Object.entries(await subtle.exportKey('jwk', key));
  const jwk = Object.fromEntries(members.filter(([member]) => !PRIVATE_MEMBERS.includes(member)));
  return exported(await subtle.importKey('jwk', jwk, key.algorithm, true, []));
}

function describeAlgorithm({algorithm}: CryptoKey, hash: string | undefined): KeyAlgorithmInfo {
  const {name, namedCurve, modulusLength, publicExponent, length} = algorithm as KeyAlgorithm &
    Partial<EcKeyAlgorithm & RsaKeyAlgorithm & AesKeyAlgorithm>;
  return {name, hash, namedCurve, modulusLength, publicExponent: publicExponent && [...publicExponent], length};
}

export async function makeSiteKey(asked: NewKey, context: RequestContext): Promise<SiteKey> {
  const algorithm = normalizeAlgorithm(asked.algorithm);
  const row = KEY_ALGORITHMS.find(({name}) => name === algorithm.name);
  if (!row) throw new CardsignError('unsupported-algorithm', `${algorithm.name} is not an algorithm of a site's key.`);

  const {key, material} = await make(algorithm, asked, context);
  const spki = key.type === 'secret' ? undefined : await spkiOf(key);
  const publicUsages = asked.making.method === 'generateKey' || key.type === 'public' ? asked.usages : row.usages;
  const stateId = crypto.randomUUID();
  return {
    info: {
      id: spki ? await thumbprint(spki) : stateId,
      name: asked.name,
      type: key.type,
      algorithm: describeAlgorithm(key, row.hashed ? algorithm.hash : undefined),
      extractable: asked.extractable,
      usages: [...key.usages],
      temporary: asked.temporary,
      publicKey: spki && {spki: toBase64(spki), usages: PUBLIC_USAGES.filter((usage) => publicUsages.includes(usage))},
      certificates: [],
    },
    material: toBase64(material),
    stateId,
    created: Date.now(),
    tabId: asked.temporary ? context.caller.tabId : undefined,
  };
}
