import type {KeyObject} from 'node:crypto';
import {identityOf, type Identity} from '../../core/certificates/identity.ts';
import {formatName} from '../../core/certificates/name.ts';
import {allowsLogin, allowsSigning, purposeOf} from '../../core/keys/purpose.ts';
import {publicKeyOf} from './certificates/keys.ts';
import {readCertificate, type PathCertificate} from './certificates/read.ts';
import {checkSent} from './certificates/sent.ts';
import {VerificationError} from './errors.ts';
import {describePath, type PathEntry} from './path/describe.ts';
import {validatePath} from './path/validate.ts';
import type {LoadedTrust} from './trust.ts';

export interface Signer extends Identity {
  /** RFC 4514, as is `issuer`. */
  subject: string;
  issuer: string;
  /** Hexadecimal, as is `fingerprint`, the certificate's SHA-256. */
  serialNumber: string;
  fingerprint: string;
}

/** What every verified signature tells. */
export interface Verified {
  signer: Signer;
  /** From the signer to the anchor. */
  path: PathEntry[];
}

/** Whoever a signature says made it. Nothing here is checked yet. */
export interface Claimant {
  certificate: PathCertificate;
  key: KeyObject;
  /** The other certificates that came with the signature, in DER or its base64. */
  others: readonly (Uint8Array | string)[];
}

const USES = {signing: allowsSigning, 'logging in': allowsLogin};

const signers = new WeakMap<PathCertificate, Signer>();

function signerOf(certificate: PathCertificate): Signer {
  const {subject, issuer, serialNumber, id} = certificate;
  const signer = signers.get(certificate) ?? {
    ...identityOf(certificate),
    subject: formatName(subject),
    issuer: formatName(issuer),
    serialNumber,
    fingerprint: Buffer.from(id, 'base64').toString('hex'),
  };
  signers.set(certificate, signer);
  return {...signer};
}

export function readClaimant(own: Uint8Array | string, others: Claimant['others']): Claimant {
  checkSent([own, ...others]);
  const certificate = readCertificate(own);
  return {certificate, key: publicKeyOf(certificate), others};
}

/** Call it only once the signature holds: it may ask the network. */
export async function trustClaimant(claimant: Claimant, use: keyof typeof USES, trust: LoadedTrust): Promise<Verified> {
  const {certificate, others} = claimant;
  if (purposeOf(undefined, certificate) === 'card-authentication') {
    throw new VerificationError('key-usage', 'This key works without a PIN, so it proves a card but not a person.');
  }
  if (!USES[use](certificate)) throw new VerificationError('key-usage', `The certificate does not allow ${use}.`);
  const path = await validatePath(certificate, others.map(readCertificate), trust);
  return {signer: signerOf(certificate), path: describePath(path)};
}
