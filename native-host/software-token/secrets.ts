/** The master secrets of the software token. One goes in once, and only keys derived from it come out. */
import {createHmac} from 'node:crypto';
import {CardsignError} from '../../core/errors.ts';
import type {DerivedSecret, DeriveSecretsParams} from '../../core/messages/host.ts';
import {deriveWanted} from '../secrets/derivation.ts';
import {seal, unseal} from './sealing.ts';
import {tokenPath, type StoredSecret, type TokenFile} from './token-file.ts';
import {updateTokenFile} from './update-file.ts';
import {createVault, lockVault, unlockVault, type Vault} from './vault.ts';

const MAX_SECRETS = 256;

type Naming = Pick<StoredSecret, 'name' | 'algorithm'>;

/** Neither the name nor the algorithm can be changed in the file without the PIN. */
function purposeOf({name, algorithm}: Naming): string {
  return `secret:${algorithm}:${name}`;
}

function holds(file: TokenFile | undefined, name: string): boolean {
  return file?.secrets?.some((secret) => secret.name === name) ?? false;
}

export function checkCanAdd(file: TokenFile | undefined, name: string): void {
  if (holds(file, name)) {
    throw new CardsignError('invalid-argument', `A secret named "${name}" exists already, and was left as it is.`);
  }
  if ((file?.secrets?.length ?? 0) >= MAX_SECRETS) {
    throw new CardsignError('too-large', `The software token holds ${MAX_SECRETS} secrets, which is the limit.`);
  }
}

export function checkCanRemove(file: TokenFile | undefined, name: string): asserts file {
  if (!holds(file, name)) throw new CardsignError('invalid-argument', `No secret is named "${name}".`);
}

/** Creates the token under `pin` if there is none. */
export function addSecret(naming: Naming, value: Buffer, pin: string): Promise<void> {
  return updateTokenFile(async (file) => {
    checkCanAdd(file, naming.name);
    const vault = await (file ? unlockVault(file, pin) : createVault(pin));
    const secret = {...naming, value: seal(vault.masterKey, purposeOf(naming), value)};
    lockVault(vault);
    return {...vault.file, secrets: [...(vault.file.secrets ?? []), secret]};
  });
}

export function removeSecret(name: string, pin: string): Promise<void> {
  return updateTokenFile(async (file) => {
    checkCanRemove(file, name);
    lockVault(await unlockVault(file, pin));
    return {...file, secrets: file.secrets?.filter((secret) => secret.name !== name)};
  });
}

export async function deriveFromFile(file: TokenFile, params: DeriveSecretsParams): Promise<DerivedSecret[]> {
  const vault = await unlockVault(file, params.pin ?? '');
  try {
    const masters = (file.secrets ?? []).map((secret) => ({
      name: secret.name,
      algorithms: [secret.algorithm],
      prf: (input: Buffer): Buffer => mac(vault, secret, input),
    }));
    return deriveWanted(masters, params);
  } finally {
    lockVault(vault);
  }
}

function mac(vault: Vault, secret: StoredSecret, input: Buffer): Buffer {
  const value = unseal(vault.masterKey, purposeOf(secret), secret.value);
  if (!value) throw new CardsignError('card-failed', `The secret "${secret.name}" in ${tokenPath()} is damaged.`);
  const block = createHmac('sha256', value).update(input).digest();
  value.fill(0);
  return block;
}
