import type {PathCertificate} from '../certificates/read.ts';
import type {Inquiry} from './inquiry.ts';
import {REVOCATION_LIMITS} from './limits.ts';

export interface Period {
  thisUpdate: number;
  nextUpdate?: number;
}

function iso(time: number): string {
  return new Date(time).toISOString();
}

/** Why a CRL or an OCSP answer says nothing of the certificate at the time asked, if so. */
export function periodFault(period: Period, certificate: PathCertificate, {time, online}: Inquiry): string | undefined {
  const {thisUpdate, nextUpdate = thisUpdate + REVOCATION_LIMITS.openEndedMs} = period;
  const latest = online ? Math.max(time, Date.now()) : time;
  if (thisUpdate > latest + REVOCATION_LIMITS.clockSkewMs) return `it is not valid before ${iso(thisUpdate)}`;
  if (nextUpdate < time)
    return period.nextUpdate
      ? `it has been out of date since ${iso(nextUpdate)}`
      : `it dates from ${iso(thisUpdate)} and has no nextUpdate`;
  // A CA may forget that a certificate was revoked once it has expired.
  if (thisUpdate > certificate.notAfter + REVOCATION_LIMITS.clockSkewMs)
    return 'it was issued after the certificate expired';
  return undefined;
}
