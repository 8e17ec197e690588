import {spkiOf} from '../tokens/spki.ts';
import type {Credential, Credentials} from './credentials.ts';
import type {StoredKey} from './token-file.ts';
import {updateTokenFile} from './update-file.ts';
import {createVault, lockVault, sealPrivateKey, unlockVault, type Vault} from './vault.ts';

export interface ImportOutcome {
  label: string;
  change: 'added' | 'certificate-added' | 'none';
}

/** Adds to the token, creating it under `pin` if there is none. A key already there only gains certificates. */
export async function importCredentials({keys, caCertificates}: Credentials, pin: string): Promise<ImportOutcome[]> {
  let outcomes: ImportOutcome[] = [];
  await updateTokenFile(async (file) => {
    const vault = await (file ? unlockVault(file, pin) : createVault(pin));
    try {
      outcomes = keys.map((credential) => addCredential(vault, credential));
      return {...vault.file, caCertificates: union(vault.file.caCertificates, caCertificates)};
    } finally {
      lockVault(vault);
    }
  });
  return outcomes;
}

function addCredential(vault: Vault, {type, label, privateKey, certificates}: Credential): ImportOutcome {
  const publicKey = spkiOf(privateKey);
  const present = vault.file.keys.find((key) => key.publicKey === publicKey);
  if (present) return addCertificates(present, certificates);

  vault.file.keys.push({
    type,
    label,
    publicKey,
    certificates: union([], certificates),
    privateKey: sealPrivateKey(vault, publicKey, privateKey),
  });
  return {label, change: 'added'};
}

function addCertificates(key: StoredKey, certificates: Buffer[]): ImportOutcome {
  const before = key.certificates.length;
  key.certificates = union(key.certificates, certificates);
  return {label: key.label, change: key.certificates.length > before ? 'certificate-added' : 'none'};
}

function union(stored: string[], added: Buffer[]): string[] {
  return [...new Set([...stored, ...added.map((der) => der.toString('base64'))])];
}
