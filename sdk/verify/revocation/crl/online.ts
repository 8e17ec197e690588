import {LRUCache} from 'lru-cache';
import {messageOf} from '../../../../core/errors.ts';
import {keyIdOf} from '../../certificates/keys.ts';
import {periodFault} from '../freshness.ts';
import {download} from '../http.ts';
import {InFlight} from '../in-flight.ts';
import {unknown, type Inquiry, type Link, type Status} from '../inquiry.ts';
import {REVOCATION_LIMITS} from '../limits.ts';
import {profileOf} from '../profile.ts';
import {readCrlFile} from './file.ts';
import type {Crl} from './read.ts';
import {statusByCrls} from './status.ts';

const downloads = new InFlight<Crl[]>();
/** Only what has proved authentic gets in, or one forged answer would block an address for as long as it liked. */
const cache = new LRUCache<string, Crl[]>({
  max: REVOCATION_LIMITS.cachedCrls,
  maxSize: REVOCATION_LIMITS.cachedCrlBytes,
  sizeCalculation: (crls) => crls.reduce((size, {signed}) => size + signed.body.data.length, 0),
});

/** Downloads from the certificate's distribution points, one after another, until its status is known. */
export async function statusByDownload(link: Link, inquiry: Inquiry): Promise<Status> {
  const {points, deltaAddresses} = profileOf(link.certificate);
  const gathered = new Map<string, Crl[]>();
  const failures: string[] = [];
  const issuerKey = keyIdOf(link.issuers[0]);
  const keyOf = (address: string): string => `${issuerKey} ${address}`;
  const isCurrent = (crl: Crl): boolean =>
    (crl.nextUpdate ?? 0) > Date.now() && !periodFault(crl, link.certificate, inquiry);
  const cached = (address: string): Crl[] | undefined => {
    const crls = cache.get(keyOf(address));
    return crls?.every(isCurrent) ? crls : undefined;
  };
  /** A mirror that has answered before spares waiting for one that is down. */
  const inOrder = (addresses: string[]): string[] =>
    [...new Set(addresses)]
      .slice(0, REVOCATION_LIMITS.addresses)
      .sort((a, b) => Number(!cached(a)) - Number(!cached(b)));

  async function addAndJudge(address: string): Promise<{status: Status; accepted: Crl[]}> {
    try {
      gathered.set(address, cached(address) ?? (await downloads.share(address, inquiry, () => downloadCrls(address))));
    } catch (error) {
      failures.push(`${JSON.stringify(address)} failed: ${messageOf(error)}`);
    }
    const {status, used} = await statusByCrls(link, [...gathered.values()].flat(), inquiry);
    const crls = gathered.get(address) ?? [];
    const accepted = crls.filter((crl) => used.includes(crl));
    if (accepted.length > 0 && accepted.length === crls.length) cache.set(keyOf(address), crls);
    return {status, accepted};
  }

  let causes = ['it names no CRL that HTTP can fetch'];
  for (const address of inOrder(points.flatMap(({addresses}) => addresses))) {
    const base = await addAndJudge(address);
    let {status} = base;
    // Addresses are taken from a CRL only once its signature has been checked.
    for (const next of inOrder(base.accepted.flatMap((crl) => [...crl.deltaAddresses, ...deltaAddresses]))) {
      const delta = await addAndJudge(next);
      status = delta.status;
      if (delta.accepted.length > 0) break;
    }
    if (status.state !== 'unknown') return status;
    causes = gathered.size > 0 ? status.causes : [];
  }
  return unknown(...failures, ...causes);
}

async function downloadCrls(address: string): Promise<Crl[]> {
  const {crlBytes: maxBytes, crlMs: timeoutMs} = REVOCATION_LIMITS;
  return readCrlFile(await download(address, {maxBytes, timeoutMs}), REVOCATION_LIMITS.crlsInDownload);
}
