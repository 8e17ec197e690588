/** Compares all that two revisions' catalogs lead to. The sort of a change is told by where it lies. */
import {PdfArray, PdfDict, PdfNull, PdfRef, PdfStream, PdfString, type PdfObject} from '@libpdf/core';
import type {Revision} from './revision.ts';
import {rolesOf, type Rule} from './roles.ts';
import type {PdfChange} from './types.ts';

type Value = PdfObject | undefined;
type Step = [old: Value, now: Value, rule: Rule];

function direct({file}: Revision, value: Value): Value {
  const object = value instanceof PdfRef ? file.resolve(value) : value;
  return object === null || object instanceof PdfNull ? undefined : object;
}

function isSamePlainValue(old: Value, now: Value): boolean {
  if (!old || !now) return old === now;
  if (old instanceof PdfString) return now instanceof PdfString && Buffer.compare(old.bytes, now.bytes) === 0;
  return old.type === now.type && 'value' in old && 'value' in now && old.value === now.value;
}

function hasSameData(old: PdfDict, now: PdfDict): boolean {
  if (old instanceof PdfStream) return now instanceof PdfStream && Buffer.compare(old.data, now.data) === 0;
  return !(now instanceof PdfStream);
}

function keysOf(dict: PdfDict): string[] {
  return Array.from(dict, ([key]) => key.value);
}

export function changesBetween(before: Revision, after: Revision): Set<PdfChange> {
  const roles = rolesOf(before, after);
  const changes = new Set<PdfChange>();
  const seen = new Map<Value, Map<Value, Set<Rule | string>>>();
  const steps: Step[] = [[before.file.catalog, after.file.catalog, {}]];

  /** A shared object is judged once under each rule that leads to it. */
  function isNew(old: Value, now: Value, rule: Rule): boolean {
    const partners = seen.get(old) ?? new Map<Value, Set<Rule | string>>();
    const rules = partners.get(now) ?? new Set();
    seen.set(old, partners.set(now, rules));
    return rules.size < rules.add(rule.gains ? rule : (rule.differs ?? '')).size;
  }

  function compareLists(old: PdfObject[], now: PdfObject[], {differs, gains}: Rule): void {
    if (now.length < old.length || (now.length > old.length && !gains)) changes.add(differs ?? 'content');
    for (const [index, item] of now.entries()) {
      if (index < old.length) steps.push([old[index], item, {differs}]);
      else if (gains) changes.add(gains(item));
    }
  }

  function compareDicts(old: PdfDict, now: PdfDict, rule: Rule): void {
    if (!hasSameData(old, now)) changes.add(rule.differs ?? 'content');
    for (const key of new Set([...keysOf(old), ...keysOf(now)])) {
      const [value, later] = [old.get(key), now.get(key)];
      const isNested = direct(before, value) instanceof PdfDict && !(direct(before, value) as PdfDict).has('Type');
      if (rule.gains && !value && later) changes.add(rule.gains(later));
      else steps.push([value, later, roles.get(old)?.(key) ?? (isNested ? rule : {differs: rule.differs})]);
    }
  }

  for (let step = steps.pop(); step; step = steps.pop()) {
    const [oldEntry, newEntry, rule] = step;
    const [old, now] = [direct(before, oldEntry), direct(after, newEntry)];
    const isContainer = old instanceof PdfDict || old instanceof PdfArray;
    const isReplaced =
      oldEntry instanceof PdfRef && newEntry instanceof PdfRef && oldEntry.objectNumber !== newEntry.objectNumber;
    if (isReplaced && old instanceof PdfDict && !rule.gains) changes.add(rule.differs ?? 'content');
    else if (isContainer && !isNew(old, now, rule)) continue;
    else if (old instanceof PdfDict && now instanceof PdfDict) compareDicts(old, now, rule);
    else if (old instanceof PdfArray && now instanceof PdfArray) compareLists(old.toArray(), now.toArray(), rule);
    else if (rule.gains && !old && now instanceof PdfArray) compareLists([], now.toArray(), rule);
    else if (rule.gains && !old && now instanceof PdfDict) changes.add(rule.gains(now));
    else if (!isSamePlainValue(old, now)) changes.add(rule.differs ?? 'content');
  }
  return changes;
}
