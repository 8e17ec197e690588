import {KEY_ALGORITHMS} from '../algorithms/key-algorithms.ts';
import type {KeyInfo} from '../messages/page/keys.ts';
import type {Criteria} from './criteria.ts';

function isExact(pattern: string): boolean {
  return !pattern.endsWith('*');
}

/**
 * Whether a key that the person could grant is still wanting. It goes by the query and by what the site already has,
 * never by the cards that are present (trust rule 6).
 */
export function needsChooser(criteria: Criteria, matches: readonly {info: KeyInfo; isOwn?: boolean}[]): boolean {
  const {extractable, temporary, ids, name, issuers, algorithmNames, operation} = criteria;
  const rows = KEY_ALGORITHMS.filter(
    (row) => (algorithmNames?.includes(row.name) ?? true) && (!operation || row.usages.includes(operation)),
  );
  if (extractable || temporary || ids?.length === 0 || issuers?.length === 0 || rows.length === 0) return false;
  if (matches.length === 0) return true;
  if (matches.some(({isOwn}) => !isOwn)) return false;

  // Only the site's own keys match. They answer a query for them by name or id, and one that no card could answer.
  const hasAll = ids?.every((id) => !isExact(id) || matches.some(({info}) => info.id === id));
  const isSymmetric = rows.every(({family}) => family === 'AES' || family === 'secret');
  return !(hasAll ?? (name !== undefined || isSymmetric));
}
