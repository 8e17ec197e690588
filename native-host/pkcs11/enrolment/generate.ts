import {CardsignError} from '../../../core/errors.ts';
import type {CurveName, NewKey} from '../../../core/messages/host.ts';
import {spkiOf} from '../../tokens/spki.ts';
import {CKM} from '../binding/constants.ts';
import {template, type Attributes} from '../binding/template.ts';
import type {Ulong} from '../binding/types.ts';
import {readPublicKey} from '../public-key.ts';
import type {Session} from '../session.ts';

export const CURVES: Record<CurveName, {bits: number; oid: string}> = {
  'P-256': {bits: 256, oid: '06082a8648ce3d030107'},
  'P-384': {bits: 384, oid: '06052b81040022'},
  'P-521': {bits: 521, oid: '06052b81040023'},
};

function recipeOf(key: NewKey): {mechanism: number; publicHalf: Attributes; privateHalf: Attributes} {
  const encrypts = key.usage !== 'sign';
  return key.type === 'RSA'
    ? {
        mechanism: CKM.RSA_PKCS_KEY_PAIR_GEN,
        publicHalf: {MODULUS_BITS: key.bits, PUBLIC_EXPONENT: Buffer.of(1, 0, 1), ENCRYPT: encrypts, WRAP: encrypts},
        privateHalf: {DECRYPT: encrypts, UNWRAP: encrypts},
      }
    : {
        mechanism: CKM.EC_KEY_PAIR_GEN,
        publicHalf: {EC_PARAMS: Buffer.from(CURVES[key.curve].oid, 'hex')},
        privateHalf: {DERIVE: encrypts},
      };
}

/** Gives the public key. Every key may sign, since that is how it proves possession. */
export function generateKey(session: Session, key: NewKey, id: Buffer): string {
  const {mechanism, publicHalf, privateHalf} = recipeOf(key);
  const both = {TOKEN: true, ID: id, LABEL: key.label};
  const publicHandle: [Ulong] = [0];
  const privateHandle: [Ulong] = [0];
  session.library.call(
    'C_GenerateKeyPair',
    session.handle,
    {type: mechanism, parameter: null, length: 0},
    ...template({...both, PRIVATE: false, VERIFY: true, ...publicHalf}),
    ...template({...both, PRIVATE: true, SENSITIVE: true, EXTRACTABLE: key.exportable, SIGN: true, ...privateHalf}),
    publicHandle,
    privateHandle,
  );
  const publicKey = readPublicKey(session, publicHandle[0]);
  if (publicKey) return spkiOf(publicKey);
  for (const [object] of [privateHandle, publicHandle]) session.destroy(object);
  throw new CardsignError('card-failed', 'The card made a key whose public half cannot be read.');
}
