/** A sensitive key leaves its token only wrapped, so it is wrapped under an AES key that lasts for one session. */
import {createDecipheriv, createPrivateKey, randomBytes, type KeyObject} from 'node:crypto';
import {CardsignError} from '../../../core/errors.ts';
import {CKK, CKM, CKO} from '../binding/constants.ts';
import type {Ulong} from '../binding/types.ts';
import type {Session} from '../session.ts';

/** Room for RSA 8192. */
const MAX_WRAPPED_BYTES = 8192;

/** In this order, since modules disagree on what AES_KEY_WRAP_PAD is: SoftHSM's is RFC 5649, and NSS's is not. */
const WRAPPINGS = [
  {mechanism: CKM.AES_KEY_WRAP_KWP, cipher: 'id-aes256-wrap-pad', iv: Buffer.from('a65959a6', 'hex'), takesIv: false},
  {mechanism: CKM.AES_KEY_WRAP_PAD, cipher: 'id-aes256-wrap-pad', iv: Buffer.from('a65959a6', 'hex'), takesIv: false},
  {mechanism: CKM.AES_CBC_PAD, cipher: 'aes-256-cbc', iv: Buffer.alloc(16), takesIv: true},
];

export function wrappingOf(mechanisms: Ulong[]): (typeof WRAPPINGS)[number] | undefined {
  return WRAPPINGS.find(({mechanism}) => mechanisms.includes(mechanism));
}

export function exportKey(session: Session, key: Ulong): KeyObject {
  const wrapping = wrappingOf(session.slot.mechanisms());
  if (!wrapping) throw new CardsignError('unsupported-algorithm', 'The card cannot export keys.');
  const {mechanism: type, cipher, iv, takesIv} = wrapping;
  const secret = randomBytes(32);
  let pkcs8: Buffer | undefined;
  try {
    const wrapper = session.create({CLASS: CKO.SECRET_KEY, KEY_TYPE: CKK.AES, TOKEN: false, WRAP: true, VALUE: secret});
    const mechanism = takesIv ? {type, parameter: iv, length: iv.length} : {type, parameter: null, length: 0};
    const wrapped = Buffer.alloc(MAX_WRAPPED_BYTES);
    const length: [number] = [wrapped.length];
    session.library.call('C_WrapKey', session.handle, mechanism, wrapper, key, wrapped, length);
    const decipher = createDecipheriv(cipher, secret, iv);
    pkcs8 = Buffer.concat([decipher.update(wrapped.subarray(0, length[0])), decipher.final()]);
    return createPrivateKey({key: pkcs8, type: 'pkcs8', format: 'der'});
  } finally {
    secret.fill(0);
    pkcs8?.fill(0);
  }
}
