/** Which of the person's keys each site may know of and ask to use. */
import {CardsignError} from '../../../core/errors.ts';
import type {GrantDuration} from '../../../core/messages/window.ts';
import {scopeOf, type Caller, type Visitor} from '../../page/caller.ts';
import {isBlocked} from '../../sites/blocks.ts';
import {Changes} from '../../storage/changes.ts';
import {lastingRecords} from '../../storage/records.ts';
import {forgetKeyState} from '../state.ts';
import type {Grant, GrantedKey} from './grant.ts';
import {endVisits, readVisit, visitsOf, writeVisit, type Visit} from './visits.ts';

const lasting = lastingRecords<Grant[]>('grants', 1);
const changes = new Changes();

export const onGrantsChanged = changes.listen;

/** One at a time, so that a revocation is never undone by a write that read before it. */
function inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
  return navigator.locks.request('grants', task);
}

function without(grants: Grant[], keys: {id: string}[]): Grant[] {
  return grants.filter((grant) => !keys.some(({id}) => id === grant.id));
}

/** A private window sees none of these: it would tell the site who the visitor is. */
async function readLasting({site, isPrivate}: Visitor): Promise<Grant[]> {
  return isPrivate ? [] : ((await lasting.get(site.origin)) ?? []);
}

function writeLasting({site}: Visitor, grants: Grant[]): Promise<void> {
  return grants.length > 0 ? lasting.set(site.origin, grants) : lasting.delete(site.origin);
}

/** The grants that hold for this caller now. Those of a blocked site rest until it is unblocked. */
export function listGrants(caller: Caller): Promise<Grant[]> {
  return inTurn(async () => {
    if (await isBlocked(caller)) return [];
    const [kept, visit] = await Promise.all([readLasting(caller), readVisit(caller)]);
    return [...kept, ...without(visit.grants, kept)];
  });
}

export async function findGrant(caller: Caller, keyId: string): Promise<Grant | undefined> {
  return (await listGrants(caller)).find(({id}) => id === keyId);
}

export function grantRevoked(): CardsignError {
  return new CardsignError('key-unavailable', 'This site has no grant for the key, or the grant was revoked.');
}

/** Whatever is asked for, a private window's grant lasts for the visit. */
export async function addGrants(caller: Caller, keys: GrantedKey[], wanted: GrantDuration): Promise<void> {
  const duration = caller.isPrivate ? 'visit' : wanted;
  const added = keys.map((key) => ({...key, duration, grantedAt: Date.now()}));
  await inTurn(async () => {
    if (duration === 'until-revoked') {
      await writeLasting(caller, [...without(await readLasting(caller), keys), ...added]);
    } else {
      const visit = await readVisit(caller);
      await writeVisit({...visit, grants: [...without(visit.grants, keys), ...added]});
    }
  });
  changes.announce();
}

/** Takes the key from the site in every tab. */
export async function revokeGrant(visitor: Visitor, id: string): Promise<void> {
  await inTurn(async () => {
    if (!visitor.isPrivate) await writeLasting(visitor, without(await readLasting(visitor), [{id}]));
    for (const visit of await visitsOf(visitor.isPrivate, visitor.site.origin)) {
      await writeVisit({...visit, grants: without(visit.grants, [{id}])});
    }
    await forgetKeyState(scopeOf(visitor), id);
  });
  changes.announce();
}

/** Ends a tab's visits, except those to the site that it shows now. */
export async function leaveSites(tabId: number, shownOrigin?: string): Promise<void> {
  const hasEnded = ({site, tabId: visitTabId}: Visit): boolean =>
    visitTabId === tabId && (site.topOrigin ?? site.origin) !== shownOrigin;
  await inTurn(async () => {
    for (const visit of await endVisits(hasEnded)) {
      const others = await visitsOf(visit.isPrivate, visit.site.origin);
      const held = [...(await readLasting(visit)), ...others.flatMap(({grants}) => grants)];
      for (const {id} of without(visit.grants, held)) await forgetKeyState(scopeOf(visit), id);
      changes.announce();
    }
  });
}

/** By origin: the grants of ordinary windows or of private ones, each key once. */
export function grantsBySite(isPrivate: boolean): Promise<Map<string, Grant[]>> {
  return inTurn(async () => {
    const bySite = new Map(isPrivate ? [] : await lasting.entries());
    for (const {site, grants} of await visitsOf(isPrivate)) {
      const known = bySite.get(site.origin) ?? [];
      bySite.set(site.origin, [...known, ...without(grants, known)]);
    }
    return bySite;
  });
}
