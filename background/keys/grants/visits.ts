/** A visit is one tab's stay on one site. Its grants outlive the background, and never reach the disk. */
import {scopeOf, type Caller} from '../../page/caller.ts';
import {sessionRecords} from '../../storage/records.ts';
import type {Grant} from './grant.ts';

export interface Visit extends Pick<Caller, 'site' | 'tabId' | 'isPrivate'> {
  grants: Grant[];
}

const visits = sessionRecords<Visit>('visits');

function keyOf(visitor: Caller): string {
  return `${visitor.tabId} ${scopeOf(visitor)}`;
}

export async function readVisit({site, tabId, isPrivate}: Caller): Promise<Visit> {
  const visitor = {site, tabId, isPrivate};
  return (await visits.get(keyOf(visitor))) ?? {...visitor, grants: []};
}

export function writeVisit(visit: Visit): Promise<void> {
  return visit.grants.length > 0 ? visits.set(keyOf(visit), visit) : visits.delete(keyOf(visit));
}

async function allVisits(): Promise<Visit[]> {
  return (await visits.entries()).map(([, visit]) => visit);
}

export async function visitsOf(isPrivate: boolean, origin?: string): Promise<Visit[]> {
  return (await allVisits()).filter(
    (visit) => visit.isPrivate === isPrivate && (origin === undefined || visit.site.origin === origin),
  );
}

export async function endVisits(hasEnded: (visit: Visit) => boolean): Promise<Visit[]> {
  const ended = (await allVisits()).filter(hasEnded);
  for (const visit of ended) await visits.delete(keyOf(visit));
  return ended;
}
