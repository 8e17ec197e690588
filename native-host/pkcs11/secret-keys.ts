/** Labelled secret keys. Their values are never read: the token computes each MAC of the derivation. */
import type {Token} from '../../core/messages/host.ts';
import {SECRET_ALGORITHM_NAMES} from '../../core/secrets/algorithms.ts';
import {isSecretName} from '../../core/secrets/names.ts';
import {CKA, CKK, CKM, CKO} from './binding/constants.ts';
import {Pkcs11Error} from './binding/error.ts';
import {CK_ULONG, decodeText, encode, type Ulong} from './binding/types.ts';
import type {Session} from './session.ts';

/** A token does not say what a site's key is for, so the site's query picks among these. */
const KINDS = [
  {
    keyTypes: [CKK.GENERIC_SECRET, CKK.SHA256_HMAC],
    mechanism: CKM.SHA256_HMAC,
    algorithms: SECRET_ALGORITHM_NAMES,
  },
  {
    keyTypes: [CKK.AES],
    mechanism: CKM.AES_CMAC,
    algorithms: SECRET_ALGORITHM_NAMES.filter((name) => name.startsWith('AES-')),
  },
];

export interface SecretKey {
  object: Ulong;
  name: string;
  algorithms: string[];
  mechanism: number;
}

function kindsAmong(mechanisms: Ulong[]): typeof KINDS {
  return KINDS.filter(({mechanism}) => mechanisms.includes(mechanism));
}

/** Before login, only those that are not private objects. */
export function findSecretKeys(session: Session, mechanisms: Ulong[]): SecretKey[] {
  const kinds = kindsAmong(mechanisms);
  if (kinds.length === 0) return [];
  return session.find(CKO.SECRET_KEY).flatMap((object) => {
    try {
      const keyType = session.attribute(object, CKA.KEY_TYPE);
      const kind = kinds.find(({keyTypes}) => keyTypes.some((type) => keyType?.equals(encode(CK_ULONG, type))));
      const name = decodeText(session.attribute(object, CKA.LABEL));
      if (!kind || !isSecretName(name) || session.flag(object, CKA.SIGN) === false) return [];
      return {object, name, algorithms: kind.algorithms, mechanism: kind.mechanism};
    } catch (error) {
      // An object that the module cannot read must not hide the others.
      if (error instanceof Pkcs11Error && error.reason === 'card-failed') return [];
      throw error;
    }
  });
}

export function listSecrets(
  session: Session,
  mechanisms: Ulong[],
  loginRequired: boolean,
): Pick<Token, 'secrets' | 'mayHideSecrets'> {
  const secrets = findSecretKeys(session, mechanisms).map(({name, algorithms}) => ({name, algorithms}));
  return {
    ...(secrets.length > 0 && {secrets}),
    ...(loginRequired && kindsAmong(mechanisms).length > 0 && {mayHideSecrets: true}),
  };
}
