/**
 * The keys that wait for a certificate, by the scope of the caller that asked for them. A private window's are on disk
 * too: the key itself stays on its token, and without this record nobody could complete or delete it.
 */
import {CardsignError} from '../../core/errors.ts';
import {LIMITS} from '../../core/limits.ts';
import type {Token} from '../../core/messages/host.ts';
import {Changes} from '../storage/changes.ts';
import {exclusively} from '../storage/exclusively.ts';
import {lastingRecords} from '../storage/records.ts';

export interface PendingKey {
  /** The RFC 7638 thumbprint. */
  id: string;
  /** Base64 of the SubjectPublicKeyInfo, which names the key to the host. */
  publicKey: string;
  token: Pick<Token, 'id' | 'kind' | 'label'>;
  /** The RFC 4514 string of the name that the site asked for. */
  subject: string;
  /** Such as `RSA 2048` or `P-256`. */
  keyType: string;
  /** The `certReqId` of a CRMF request, which a CMMF response must repeat. */
  requestId?: number;
  /** The key was on the token before the request. Only this record may be deleted, never the key. */
  isRenewal: boolean;
  /** Milliseconds since 1970. */
  created: number;
}

const records = lastingRecords<PendingKey[]>('pending-keys', 1);
const changes = new Changes();

export const onPendingKeysChanged = changes.listen;

export async function pendingKeysOf(scope: string): Promise<PendingKey[]> {
  return (await records.get(scope)) ?? [];
}

export async function listPendingKeys(): Promise<{scope: string; key: PendingKey}[]> {
  return (await records.entries()).flatMap(([scope, keys]) => keys.map((key) => ({scope, key})));
}

/** To be called before any key is made, since one that has been made is always recorded. */
export async function checkRoomFor(scope: string, count: number): Promise<void> {
  const {length} = await pendingKeysOf(scope);
  if (length + count <= LIMITS.pendingKeysPerOrigin) return;
  throw new CardsignError(
    'too-large',
    `This origin has ${length} keys waiting for a certificate; the limit is ${LIMITS.pendingKeysPerOrigin}. ` +
      "The person can delete them in Cardsign's settings.",
  );
}

function rewrite(scope: string, change: (keys: PendingKey[]) => PendingKey[]): Promise<void> {
  return exclusively(async () => {
    const keys = change(await pendingKeysOf(scope));
    await (keys.length > 0 ? records.set(scope, keys) : records.delete(scope));
    changes.announce();
  });
}

/** A key that is renewed twice has one record, the newer. */
export function addPendingKeys(scope: string, added: readonly PendingKey[]): Promise<void> {
  return rewrite(scope, (keys) => [...keys.filter((key) => !added.some(({id}) => id === key.id)), ...added]);
}

/** Drops the records, and leaves the keys on their tokens. */
export function forgetPendingKeys(scope: string, ids: readonly string[]): Promise<void> {
  return rewrite(scope, (keys) => keys.filter(({id}) => !ids.includes(id)));
}
