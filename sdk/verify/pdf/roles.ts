/** What it means when an entry of one of a revision's dictionaries differs later. Whatever is not listed is content. */
import {PdfRef, type PdfDict, type PdfObject} from '@libpdf/core';
import {covers, readLocks} from '../../../core/pdf/read/locks.ts';
import {readPages} from '../../../core/pdf/read/pages.ts';
import {dictOf, itemsAt, nameAt, numbersAt} from '../../../core/pdf/read/values.ts';
import type {Revision} from './revision.ts';
import type {PdfChange} from './types.ts';

export interface Rule {
  /** What a difference means. */
  differs?: PdfChange;
  /** What a new member means, in this list or dictionary or in those nested directly in it. */
  gains?: (member: PdfObject) => PdfChange;
}

export type Role = (key: string) => Rule | undefined;

const SIGNING: Rule = {differs: 'signatures'};

function role(keys: string, rule: Rule, others: Record<string, Rule> = {}): Role {
  const rules = new Map([...keys.split(' ').map((key) => [key, rule] as const), ...Object.entries(others)]);
  return (key) => rules.get(key);
}

/** Tells the fields and annotations that new signatures brought from any others. */
function additions(before: Revision, after: Revision): (otherwise: PdfChange) => Rule {
  const {file} = after;
  const known = new Set(before.fields.map(({name}) => name));
  const earlier = new Set(before.signed.map(({name}) => name));
  const signed = after.signed.filter(({name}) => !earlier.has(name));
  const added = signed.filter(({name}) => !known.has(name)).flatMap(({ref, widgets}) => [ref, ...widgets]);
  const numbers = new Set(added.map((ref) => ref?.objectNumber));
  const looksOf = (annotation: PdfDict | undefined): string | undefined => {
    const appearances = dictOf(file, annotation?.get('AP'));
    const normal = appearances?.getRef('N')?.objectNumber;
    return annotation && normal ? [normal, ...numbersAt(file, annotation, 'Rect')].join() : undefined;
  };
  const stamps = new Set(signed.flatMap(({widgets}) => widgets.flatMap((ref) => looksOf(dictOf(file, ref)) ?? [])));

  /** In some forms Cardsign repeats a signature's stamp as an annotation, which looks the same in the same place. */
  const isOfSignature = (member: PdfObject): boolean => {
    const dict = dictOf(file, member);
    const isRepeated = nameAt(file, dict, 'Subtype') === 'Stamp' && stamps.has(looksOf(dict) ?? '');
    return isRepeated || (member instanceof PdfRef && numbers.has(member.objectNumber));
  };
  return (otherwise) => ({gains: (member) => (isOfSignature(member) ? 'signatures' : otherwise)});
}

export function rolesOf(before: Revision, after: Revision): Map<PdfDict | undefined, Role> {
  const {file, fields} = before;
  const roles = new Map<PdfDict | undefined, Role>();
  const adding = additions(before, after);

  const page = role('Annots', adding('annotations'));
  for (const {dict} of readPages(file)) {
    for (const annotation of itemsAt(file, dict, 'Annots').map((item) => dictOf(file, item))) {
      if (nameAt(file, annotation, 'Subtype') === 'Widget') continue;
      roles.set(annotation, (key) => (['P', 'Parent', 'Subtype'].includes(key) ? undefined : {differs: 'annotations'}));
    }
    roles.set(dict, page);
  }

  const {fieldLocks} = readLocks(file, fields);
  const signedLater = new Set(after.signed.map(({name}) => name));
  const signing = role('V AP AS F Ff MK DA Lock', SIGNING);
  const filling = role('V AP AS I RV Ff', {differs: 'fields'});
  for (const {name, dict, widgets, isSignature, isReadOnly, value} of fields) {
    const isLocked = isReadOnly || fieldLocks.some((lock) => covers(lock, name));
    if (isSignature ? value || !signedLater.has(name) : isLocked) continue;
    for (const part of [dict, ...widgets.map((ref) => dictOf(file, ref))]) {
      roles.set(part, isSignature ? signing : filling);
    }
  }

  // Signing programs also add fonts to the form, store validation data, and rewrite the metadata.
  const resources: Rule = {gains: () => 'signatures'};
  const form = role('SigFlags', SIGNING, {Fields: adding('content'), DR: resources});
  roles.set(dictOf(file, file.catalog.get('AcroForm')), form);
  roles.set(file.catalog, role('DSS Extensions Metadata Version', SIGNING));
  return roles;
}
