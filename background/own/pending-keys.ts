import {isPending} from '../../core/keys/enrolled.ts';
import type {Token} from '../../core/messages/host.ts';
import type {PendingKeySummary} from '../../core/messages/own/pending-keys.ts';
import {showToken} from '../consent/token-offer.ts';
import type {PendingKey} from '../enrolment/pending.ts';
import {originOfScope} from '../page/caller.ts';

function describeRequest(scope: string, key: PendingKey, tokens: Token[]): PendingKeySummary {
  const {publicKey, subject, keyType, created} = key;
  const origin = originOfScope(scope);
  // A token without a serial number has another id once it has another key.
  const token =
    tokens.find(({keys}) => keys.some((held) => held.publicKey === publicKey)) ??
    tokens.find(({id}) => id === key.token.id);
  const held = token?.keys.find((other) => other.publicKey === publicKey);
  return {
    publicKey,
    request: {site: {origin, isPrivate: origin !== scope}, subject, keyType, created},
    place: {kind: key.token.kind, label: key.token.label},
    keepsKey: key.isRenewal || (held !== undefined && !isPending(held)),
    token: token && showToken(token),
  };
}

/** The requests, oldest first, and then the keys whose record is in another browser or was lost. */
export function summarisePendingKeys(
  records: {scope: string; key: PendingKey}[],
  tokens: Token[],
): PendingKeySummary[] {
  const recorded = new Set(records.map(({key}) => key.publicKey));
  const unclaimed = tokens.flatMap((token) =>
    token.keys
      .filter((key) => isPending(key) && !recorded.has(key.publicKey))
      .map(({publicKey, label}) => ({
        publicKey,
        place: {kind: token.kind, label: token.label, keyLabel: label},
        keepsKey: false,
        token: showToken(token),
      })),
  );
  const oldestFirst = records.toSorted((a, b) => a.key.created - b.key.created);
  return [...oldestFirst.map(({scope, key}) => describeRequest(scope, key, tokens)), ...unclaimed];
}
