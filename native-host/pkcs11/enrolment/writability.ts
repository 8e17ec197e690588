import {LIMITS, MIN_RSA_BITS} from '../../../core/limits.ts';
import {CurveName, type Writability} from '../../../core/messages/host.ts';
import {CKM} from '../binding/constants.ts';
import type {Ulong} from '../binding/types.ts';
import {isPiv} from '../roles.ts';
import type {Slot, TokenInfo} from '../slot.ts';
import {wrappingOf} from './export.ts';
import {CURVES} from './generate.ts';

/** Undefined for a token on which the holder's PIN makes no keys. A PIV card wants its issuer's key for that. */
export function writabilityOf(slot: Slot, info: TokenInfo, mechanisms: Ulong[]): Writability | undefined {
  if (info.writeProtected || !info.loginRequired || isPiv(info)) return undefined;
  // A new key must also be able to sign its request.
  const sizesOf = (generation: number, signing: number): ReturnType<Slot['keySizes']> =>
    mechanisms.includes(generation) && mechanisms.includes(signing) ? slot.keySizes(generation) : undefined;

  const rsa = sizesOf(CKM.RSA_PKCS_KEY_PAIR_GEN, CKM.RSA_PKCS);
  const rsaBits =
    rsa && rsa.max >= MIN_RSA_BITS
      ? {min: Math.max(rsa.min, MIN_RSA_BITS), max: Math.min(rsa.max, LIMITS.modulusLength)}
      : undefined;
  const ec = sizesOf(CKM.EC_KEY_PAIR_GEN, CKM.ECDSA);
  const curves = CurveName.options.filter((name) => ec && CURVES[name].bits >= ec.min && CURVES[name].bits <= ec.max);
  if (!rsaBits && curves.length === 0) return undefined;
  return {rsaBits, curves, exports: wrappingOf(mechanisms) !== undefined};
}
