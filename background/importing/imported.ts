/**
 * The certificates that each origin has imported. A result page that is loaded again sends them again, and looking for
 * them on the cards would tell it, with no window, which cards are present (trust rule 6).
 */
import {sha256} from '@noble/hashes/sha2.js';
import type {Certificate} from '../../core/certificates/certificate.ts';
import {toHex} from '../../core/encoding/base64.ts';
import type {Caller} from '../page/caller.ts';
import {exclusively} from '../storage/exclusively.ts';
import {lastingRecords, sessionRecords, type Records} from '../storage/records.ts';

const KEPT = 64;

const lasting = lastingRecords<string[]>('imported-certificates', 1);
const ofPrivateWindows = sessionRecords<string[]>('imported-certificates');

const recordsOf = ({isPrivate}: Caller): Records<string[]> => (isPrivate ? ofPrivateWindows : lasting);
const fingerprintOf = ({der}: Certificate): string => toHex(sha256(der));

export async function importedBy(caller: Caller): Promise<(certificate: Certificate) => boolean> {
  const known = (await recordsOf(caller).get(caller.site.origin)) ?? [];
  return (certificate) => known.includes(fingerprintOf(certificate));
}

export function noteImported(caller: Caller, certificates: readonly Certificate[]): Promise<void> {
  const records = recordsOf(caller);
  return exclusively(async () => {
    const all = new Set([...((await records.get(caller.site.origin)) ?? []), ...certificates.map(fingerprintOf)]);
    await records.set(caller.site.origin, [...all].slice(-KEPT));
  });
}
