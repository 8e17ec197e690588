/** The `keySize, keyParams, keyGenAlg` arguments of `generateCRMFRequest`. */
import {toSignatureAlgorithm} from '../algorithms/signature.ts';
import {CardsignError} from '../errors.ts';
import type {CurveName} from '../messages/host.ts';
import {rsaKey, type KeySpec} from './key-spec.ts';
import type {KeyUsage} from './key-usage.ts';

const PURPOSES = new Map<string, {signing: KeyUsage[]; exchanges?: true}>([
  ['ex', {signing: [], exchanges: true}],
  ['dual-use', {signing: ['digitalSignature', 'nonRepudiation'], exchanges: true}],
  ['sign', {signing: ['digitalSignature']}],
  ['nonrepudiation', {signing: ['nonRepudiation']}],
  ['sign-nonrepudiation', {signing: ['digitalSignature', 'nonRepudiation']}],
]);

/** `sizes` choose the curve where the page names none. Firefox took 512 and 1024 as "medium", and 2048 as "high". */
const CURVES: {curve: CurveName; jwa: string; aliases: string[]; sizes: number[]}[] = [
  {curve: 'P-256', jwa: 'ES256', aliases: ['nistp256', 'secp256r1', 'prime256v1'], sizes: [256, 512, 1024]},
  {curve: 'P-384', jwa: 'ES384', aliases: ['nistp384', 'secp384r1'], sizes: [384, 2048]},
  {curve: 'P-521', jwa: 'ES512', aliases: ['nistp521', 'secp521r1'], sizes: [521]},
];

export interface KeyTriple {
  keySize: number;
  keyParams: string | null;
  keyGenAlg: string;
}

export function readKeyTriple({keySize, keyParams, keyGenAlg}: KeyTriple): KeySpec {
  const name = keyGenAlg.trim().toLowerCase().slice(0, 64);
  const [, family = '', purposeName = ''] = /^(rsa|ec|dsa|dh)-(.*)$/.exec(name) ?? [];
  if (family === 'dsa' || family === 'dh') {
    refuse(`${family.toUpperCase()} keys (${name}) are not supported. Use an rsa- or ec- key.`);
  }
  const purpose = PURPOSES.get(purposeName);
  if (!purpose) refuse(`keyGenAlg "${name}" is not rsa- or ec- with one of ${[...PURPOSES.keys()].join(', ')}.`);

  const mayEscrow = purpose.signing.length === 0;
  const usages = (exchange: KeyUsage): KeyUsage[] => [...purpose.signing, ...(purpose.exchanges ? [exchange] : [])];
  if (family === 'rsa') {
    const proof = mayEscrow ? undefined : toSignatureAlgorithm('RS256');
    return {key: rsaKey(keySize), keyUsage: usages('keyEncipherment'), proof, mayEscrow};
  }
  // An EC key cannot decrypt a challenge, so even `ec-ex` signs its request.
  const {curve, jwa} = curveOf(keySize, keyParams);
  return {key: {type: 'EC', curve}, keyUsage: usages('keyAgreement'), proof: toSignatureAlgorithm(jwa), mayEscrow};
}

function curveOf(keySize: number, keyParams: string | null): (typeof CURVES)[number] {
  const parameters = keyParams?.toLowerCase().split(';') ?? [];
  const name = parameters.map((pair) => /^curve\s*=\s*(.{0,64})/.exec(pair.trim())?.[1]).find(Boolean);
  const found = CURVES.find(({curve, aliases, sizes}) =>
    name ? [curve.toLowerCase(), ...aliases].includes(name) : sizes.includes(keySize),
  );
  const fault = name ? `The curve ${name} is not supported` : 'The EC key has no curve';
  return found ?? refuse(`${fault}. Use curve=secp256r1, secp384r1 or secp521r1.`);
}

function refuse(message: string): never {
  throw new CardsignError('unsupported-algorithm', message);
}
