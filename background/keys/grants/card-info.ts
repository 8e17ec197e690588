import {fromBase64Url} from '../../../core/encoding/base64.ts';
import type {Candidate} from '../../../core/keys/candidates.ts';
import type {Matchable} from '../../../core/keys/criteria.ts';
import {encryptionSchemeOf} from '../../../core/keys/encryption.ts';
import {isUsable, type PublicKey} from '../../../core/keys/public-key.ts';
import {allowsSigning} from '../../../core/keys/purpose.ts';
import type {KeyAlgorithmInfo, Usage} from '../../../core/messages/page/keys.ts';
import {certificatesOf, type KeyCandidates} from './card-grant.ts';

const USAGES: Record<'signature' | 'RSA-OAEP' | 'ECDH', {own: Usage[]; ofPublicKey: Usage[]}> = {
  signature: {own: ['sign'], ofPublicKey: ['verify']},
  'RSA-OAEP': {own: ['decrypt', 'unwrapKey'], ofPublicKey: ['encrypt', 'wrapKey']},
  ECDH: {own: ['deriveBits', 'deriveKey'], ofPublicKey: []},
};

function canSign({key, publicKey, certificate, description}: Candidate): boolean {
  if (!isUsable(publicKey)) return false;
  return description.purpose !== 'encryption' && key.schemes.length > 0 && (!certificate || allowsSigning(certificate));
}

/** A family, since a card's key is bound to an algorithm only by its use. */
function algorithmOf(key: PublicKey): KeyAlgorithmInfo {
  if (key.type === 'EC') return {name: 'EC', namedCurve: key.namedCurve};
  if (key.type !== 'RSA') return {name: key.type};
  return {name: 'RSA', modulusLength: key.modulusLength, publicExponent: [...fromBase64Url(key.jwk.e ?? '')]};
}

/** A card's key as a page sees it, and as its criteria are held against it. */
export function describeCardKey(candidates: KeyCandidates, temporary: boolean): Matchable {
  const [{key, publicKey, description}] = candidates;
  const uses = candidates.flatMap((candidate) => {
    const scheme = encryptionSchemeOf(candidate);
    return [...(canSign(candidate) ? [USAGES.signature] : []), ...(scheme ? [USAGES[scheme]] : [])];
  });
  return {
    info: {
      id: description.id,
      name: key.label,
      type: 'private',
      algorithm: algorithmOf(publicKey),
      extractable: false,
      usages: [...new Set(uses.flatMap(({own}) => own))],
      temporary,
      publicKey: {spki: key.publicKey, usages: [...new Set(uses.flatMap(({ofPublicKey}) => ofPublicKey))]},
      certificates: certificatesOf(candidates),
    },
    chain: candidates.flatMap(({chain}) => chain),
  };
}
