/** A certificate's status by a set of CRLs: RFC 5280, 6.3.3. */
import {isDeepStrictEqual} from 'node:util';
import {CRLReasons} from '@peculiar/asn1-x509';
import {shortName} from '../../../../core/certificates/identity.ts';
import {messageOf} from '../../../../core/errors.ts';
import {VerificationError} from '../../errors.ts';
import {periodFault} from '../freshness.ts';
import {GOOD, unknown, type Inquiry, type Link, type Revoked, type Status} from '../inquiry.ts';
import {profileOf} from '../profile.ts';
import {isSignedBy} from '../signed.ts';
import {directoryKey} from '../values.ts';
import {findEntries} from './entries.ts';
import {ALL_REASONS, issuerPoint, reasonsCovered} from './points.ts';
import type {Crl} from './read.ts';
import {findSigner} from './signer.ts';

const ON_HOLD: number = CRLReasons.certificateHold;
const RELEASED: number = CRLReasons.removeFromCRL;

export interface CrlVerdict {
  status: Status;
  /** The CRLs that proved to be authentic and current. */
  used: Crl[];
}

interface Finding {
  reasons: number;
  entry?: Revoked;
  used: Crl[];
}

export async function statusByCrls(link: Link, crls: readonly Crl[], inquiry: Inquiry): Promise<CrlVerdict> {
  const {issuer} = link.certificate;
  const named = profileOf(link.certificate).points.flatMap(({crlIssuers = []}) => crlIssuers);
  const issuers = [directoryKey(issuer), ...named];
  const relevant = crls.filter(({issuerKey}) => issuers.includes(issuerKey)).sort(newestFirst);
  const causes = [];
  const used = [];
  let covered = 0;
  for (const crl of relevant.filter(({baseNumber}) => baseNumber === undefined)) {
    try {
      const {reasons, entry, used: consulted} = await consult(crl, relevant, link, inquiry);
      used.push(...consulted);
      // A newer CRL ends a hold by leaving it out. Nothing ends any other revocation.
      if (entry && (entry.reason !== ON_HOLD || reasons & ~covered)) return {status: entry, used};
      covered |= reasons;
    } catch (error) {
      // Running into a limit must not let an older CRL have the last word.
      if (error instanceof VerificationError) throw error;
      causes.push(`the CRL of ${JSON.stringify(shortName(crl.issuer))} was refused: ${messageOf(error)}`);
    }
  }
  if (covered === ALL_REASONS) return {status: GOOD, used};
  if (covered) causes.push('the CRLs cover only some reasons for revocation');
  if (causes.length === 0) causes.push(`there is no complete CRL of ${JSON.stringify(shortName(issuer))}`);
  return {status: unknown(...causes), used};
}

function newestFirst(a: Crl, b: Crl): number {
  return b.thisUpdate - a.thisUpdate || Number((b.number ?? 0n) - (a.number ?? 0n));
}

async function consult(crl: Crl, others: readonly Crl[], link: Link, inquiry: Inquiry): Promise<Finding> {
  const {certificate} = link;
  const {points, serial} = profileOf(certificate);
  const issuerKey = directoryKey(certificate.issuer);
  let reasons = 0;
  let delegated = false;
  for (const point of [...points, issuerPoint(certificate.issuer)]) {
    if (!(point.crlIssuers ?? [issuerKey]).includes(crl.issuerKey)) continue;
    const covered = reasonsCovered(crl.scope, point, certificate.isCa);
    reasons |= covered;
    delegated ||= covered !== 0 && point.crlIssuers !== undefined;
  }
  const fault = reasons ? faultOf(crl, link, inquiry) : 'it does not cover this certificate';
  if (fault) throw new Error(fault);
  const signer = await findSigner(crl, link, delegated, inquiry);
  const delta = others.find(
    (other) => updates(other, crl) && !faultOf(other, link, inquiry) && isSignedBy(other.signed, signer),
  );
  const listed = findEntries(crl, issuerKey, serial);
  const changes = delta ? findEntries(delta, issuerKey, serial) : [];
  const released = changes.some(({reason}) => reason === RELEASED);
  const entry =
    changes.find(({reason}) => reason !== RELEASED) ?? listed.find(({reason}) => !released || reason !== ON_HOLD);
  return {reasons, entry, used: delta ? [crl, delta] : [crl]};
}

function faultOf(crl: Crl, {certificate}: Link, inquiry: Inquiry): string | undefined {
  if (crl.unknownExtension) return `it has the unknown critical extension ${crl.unknownExtension}`;
  return periodFault(crl, certificate, inquiry);
}

/** RFC 5280, 5.2.4. */
function updates(delta: Crl, base: Crl): boolean {
  if (delta.baseNumber === undefined || delta.number === undefined || base.number === undefined) return false;
  const sameScope = delta.issuerKey === base.issuerKey && isDeepStrictEqual(delta.scope, base.scope);
  return sameScope && delta.baseNumber <= base.number && base.number < delta.number;
}
