/** Enrolment on a PKCS#11 token. Objects are only ever created and destroyed, never changed. */
import {createHash, randomBytes} from 'node:crypto';
import {CardsignError} from '../../../core/errors.ts';
import type {KeyStore, OpenStore} from '../../enrolment/store.ts';
import {commonNameOf} from '../../tokens/common-name.ts';
import {decodePkcs1} from '../../tokens/pkcs1.ts';
import {fromSpki, spkiOf} from '../../tokens/spki.ts';
import {CKA, CKM, CKO} from '../binding/constants.ts';
import {Pkcs11Error} from '../binding/error.ts';
import type {Ulong} from '../binding/types.ts';
import {decryptOne} from '../decryption.ts';
import type {TokenContents} from '../listing.ts';
import type {Login} from '../login.ts';
import {schemesOf, toOperation} from '../mechanisms.ts';
import type {Module} from '../module.ts';
import {findPrivateKey} from '../private-key.ts';
import type {Session} from '../session.ts';
import {signOne, withLeadingZeros} from '../signing.ts';
import {createCertificate} from './certificate.ts';
import {exportKey} from './export.ts';
import {generateKey} from './generate.ts';
import {createKeyId} from './key-id.ts';

function storeOf({keyIds, encryptionKeyIds, rawRsaBits}: TokenContents, session: Session, login: Login): KeyStore {
  const mechanisms = session.slot.mechanisms();
  const made = new Map<string, Buffer[]>();
  const idsOf = (publicKey: string): Buffer[] =>
    [made, keyIds, encryptionKeyIds].flatMap((ids) => ids.get(publicKey) ?? []);
  const keyOf = (publicKey: string): Ulong => findPrivateKey(session, idsOf(publicKey));
  const idOf = (key: Ulong): Buffer => session.attribute(key, CKA.ID) ?? Buffer.alloc(0);
  const authorizerOf = (key: Ulong): (() => void) =>
    session.flag(key, CKA.ALWAYS_AUTHENTICATE) ? (): void => login.authorizeOperation() : (): void => undefined;

  return {
    generate(key) {
      const id = createKeyId(key);
      const publicKey = generateKey(session, key, id);
      made.set(publicKey, [id]);
      return Promise.resolve(publicKey);
    },
    sign(publicKey, input) {
      const parsed = fromSpki(publicKey);
      const operation = toOperation(input, schemesOf(parsed, mechanisms), rawRsaBits.get(publicKey));
      const key = keyOf(publicKey);
      return Promise.resolve(withLeadingZeros(signOne(session, key, operation, authorizerOf(key)), parsed));
    },
    decryptChallenge(publicKey, data) {
      const key = keyOf(publicKey);
      const mechanism = mechanisms.includes(CKM.RSA_X_509) ? CKM.RSA_X_509 : CKM.RSA_PKCS;
      try {
        const output = decryptOne(session, key, {mechanism, data}, authorizerOf(key));
        return mechanism === CKM.RSA_X_509 ? decodePkcs1(output) : output;
      } catch (error) {
        // Modules have several codes for bad padding, and none of them may show.
        if (error instanceof Pkcs11Error && error.functionName === 'C_Decrypt') return randomBytes(data.length);
        throw error;
      }
    },
    export(publicKey) {
      const privateKey = exportKey(session, keyOf(publicKey));
      if (spkiOf(privateKey) !== publicKey) throw new CardsignError('card-failed', 'The card exported another key.');
      return privateKey;
    },
    delete(publicKey) {
      const [id] = idsOf(publicKey);
      // A private certificate is not in the listing.
      if (!id || session.find(CKO.CERTIFICATE, id).length > 0) {
        throw new CardsignError('key-mismatch', 'The key has a certificate.');
      }
      // The public half goes last: without it, a private key that is left could not be seen.
      for (const half of [CKO.PRIVATE_KEY, CKO.PUBLIC_KEY]) {
        for (const object of session.find(half, id)) session.destroy(object);
      }
    },
    addCertificate: (publicKey, certificate, nickname) =>
      createCertificate(session, certificate, {ID: idOf(keyOf(publicKey)), LABEL: nickname}),
    addCaCertificate: (certificate) =>
      createCertificate(session, certificate, {
        ID: createHash('sha1').update(certificate.raw).digest(),
        LABEL: commonNameOf(certificate) ?? 'CA certificate',
      }),
  };
}

export const openStore: OpenStore<[Module]> = ({access, signal, writes}, plan, module) => {
  const cached = module.locate(access);
  const work = plan(cached.token);
  return module.unlocked(cached, access, {signal, writable: writes}, (session, login) =>
    work(storeOf(cached, session, login)),
  );
};
