import {CardsignError} from '../../core/errors.ts';
import type {DeriveParams, HostResult} from '../../core/messages/host.ts';
import {encryptionKeyOf} from '../tokens/encryption-key.ts';
import {toPeerKey} from '../tokens/peer.ts';
import type {OperationListener} from '../tokens/provider.ts';
import {CKA, CKD, CKK, CKM, CKO} from './binding/constants.ts';
import {template} from './binding/template.ts';
import {CK_ECDH1_DERIVE_PARAMS, encode, type Ulong} from './binding/types.ts';
import type {Module} from './module.ts';
import {findPrivateKey} from './private-key.ts';
import type {Session} from './session.ts';

/** PKCS#11 gives the secret as an object: a readable one, which ends with the session. */
function agree(session: Session, key: Ulong, point: Buffer): Buffer {
  const size = (point.length - 1) / 2;
  const attributes = template({
    CLASS: CKO.SECRET_KEY,
    KEY_TYPE: CKK.GENERIC_SECRET,
    TOKEN: false,
    SENSITIVE: false,
    EXTRACTABLE: true,
    VALUE_LEN: size,
  });
  const parameter = encode(CK_ECDH1_DERIVE_PARAMS, {
    kdf: CKD.NULL,
    sharedLength: 0,
    shared: null,
    pointLength: point.length,
    point,
  });
  const mechanism = {type: CKM.ECDH1_DERIVE, parameter, length: parameter.length};
  const derived: [Ulong] = [0];
  session.library.call('C_DeriveKey', session.handle, mechanism, key, ...attributes, derived);
  try {
    const secret = session.attribute(derived[0], CKA.VALUE);
    if (secret?.length !== size) throw new CardsignError('card-failed', 'The card did not give the shared secret.');
    return secret;
  } finally {
    session.library.attempt('C_DestroyObject', session.handle, derived[0]);
  }
}

export function derive(
  params: DeriveParams,
  {signal}: OperationListener<'derive'>,
  module: Module,
): Promise<HostResult<'derive'>> {
  const cached = module.locate(params);
  const point = Buffer.from(params.point, 'base64');
  toPeerKey(encryptionKeyOf(cached.token, params.publicKey, 'ECDH'), point);

  return module.unlocked(cached, params, {signal}, (session) => {
    const key = findPrivateKey(session, cached.encryptionKeyIds.get(params.publicKey) ?? []);
    return {secret: agree(session, key, point).toString('base64')};
  });
}
