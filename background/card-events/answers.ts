/** What the person has answered each site that asked for card events. */
import type {CardEventsAnswer} from '../../core/messages/own/sites.ts';
import {originOfScope, scopeOf, type Visitor} from '../page/caller.ts';
import {Changes} from '../storage/changes.ts';
import {lastingRecords, sessionRecords} from '../storage/records.ts';

/** By origin. */
const lasting = lastingRecords<CardEventsAnswer>('card-events', 1);
/** By scope: the answers of private windows, and windows that were closed without an answer. */
const passing = sessionRecords<CardEventsAnswer>('card-events');
const changes = new Changes();

export const onCardEventsAnswersChanged = changes.listen;

/** Private windows and ordinary ones share no answer. */
export async function answerFor(visitor: Visitor): Promise<CardEventsAnswer | undefined> {
  return (await passing.get(scopeOf(visitor))) ?? (visitor.isPrivate ? undefined : lasting.get(visitor.site.origin));
}

export async function keepAnswer(
  visitor: Visitor,
  {allowed, lasts}: {allowed: boolean; lasts: boolean},
): Promise<void> {
  await (lasts && !visitor.isPrivate ? lasting : passing).set(scopeOf(visitor), {allowed, answeredAt: Date.now()});
  changes.announce();
}

export async function forgetAnswer(visitor: Visitor): Promise<void> {
  await passing.delete(scopeOf(visitor));
  if (!visitor.isPrivate) await lasting.delete(visitor.site.origin);
  changes.announce();
}

export async function answersBySite(isPrivate: boolean): Promise<Map<string, CardEventsAnswer>> {
  const all = [...(await lasting.entries()), ...(await passing.entries())];
  return new Map(
    all.flatMap(([scope, answer]) => {
      const origin = originOfScope(scope);
      return scope === scopeOf({site: {origin}, isPrivate}) ? [[origin, answer] as const] : [];
    }),
  );
}
