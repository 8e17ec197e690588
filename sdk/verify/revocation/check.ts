import {CRLReasons} from '@peculiar/asn1-x509';
import {messageOf} from '../../../core/errors.ts';
import {quoteSubject, type PathCertificate} from '../certificates/read.ts';
import {VerificationError} from '../errors.ts';
import type {Trust} from '../trust.ts';
import {statusByDownload} from './crl/online.ts';
import {statusByCrls} from './crl/status.ts';
import {loadCrls} from './crl/supplied.ts';
import {linksOf, unknown, type Inquiry, type Link, type Path, type Revoked, type Status} from './inquiry.ts';
import {REVOCATION_LIMITS} from './limits.ts';
import {statusByOcsp} from './ocsp/status.ts';

export interface RevocationContext extends Pick<Inquiry, 'time' | 'candidates' | 'pathsOf'> {
  revocation: Trust['revocation'];
}

type Source = (link: Link, inquiry: Inquiry) => Promise<Status>;

/**
 * Gives the check for the paths of one validation. It resolves only if no certificate below the anchor is revoked or of
 * unknown status. A path must have passed every other check, since its addresses are contacted.
 */
export function revocationCheck({revocation, ...context}: RevocationContext): (path: Path) => Promise<void> {
  if (revocation === 'none') return () => Promise.resolve();
  const online = revocation === 'online';
  const source = online ? statusOnline : suppliedSource(revocation.crls);
  const asked = new Map<string, Promise<unknown>>();
  let checksLeft = REVOCATION_LIMITS.signerChecks;

  /** `waiting` are the certificates whose status depends on this one's. */
  async function statusOf(link: Link, waiting: readonly string[]): Promise<Status> {
    const {id} = link.certificate;
    if (waiting.includes(id)) return unknown('its status rests on itself');
    if (waiting.length > 0 && --checksLeft < 0)
      throw unknownError(link.certificate, ['too many signers of CRLs and answers are involved']);
    try {
      return await source(link, {...context, online, asked, statusOf: (signer) => statusOf(signer, [...waiting, id])});
    } catch (error) {
      if (error instanceof VerificationError) throw error;
      return unknown(`what it says about revocation cannot be read: ${messageOf(error)}`);
    }
  }

  return async (path) => {
    let doubt: VerificationError | undefined;
    for (const link of linksOf(path).reverse()) {
      const status = await statusOf(link, []);
      if (status.state === 'revoked') throw revokedError(link.certificate, status);
      if (status.state === 'unknown') doubt ??= unknownError(link.certificate, status.causes);
      // An address is contacted only if a CA in good standing signed it.
      if (doubt && online) break;
    }
    if (doubt) throw doubt;
  };
}

function suppliedSource(files: readonly (string | Uint8Array)[]): Source {
  const crls = loadCrls(files);
  return async (link, inquiry) => (await statusByCrls(link, crls, inquiry)).status;
}

async function statusOnline(link: Link, inquiry: Inquiry): Promise<Status> {
  const causes = [];
  for (const source of [statusByOcsp, statusByDownload]) {
    const status = await source(link, inquiry);
    if (status.state !== 'unknown') return status;
    causes.push(...status.causes);
  }
  return unknown(...causes);
}

function revokedError(certificate: PathCertificate, {since, reason}: Revoked): VerificationError {
  const details = `on ${new Date(since).toISOString()} (${CRLReasons[reason] ?? `reason ${reason}`})`;
  return new VerificationError('revoked', `The certificate of ${quoteSubject(certificate)} was revoked ${details}.`);
}

function unknownError(certificate: PathCertificate, causes: string[]): VerificationError {
  const question = `Cannot tell whether the certificate of ${quoteSubject(certificate)} is revoked`;
  return new VerificationError('revocation-unknown', `${question}: ${[...new Set(causes)].join('; ')}.`);
}
