import type {PdfDict} from '@libpdf/core';
import type {Field} from './fields.ts';
import type {PdfFile} from './file.ts';
import {dictOf, itemsAt, nameAt, numberAt, textOf} from './values.ts';

/** 1: no change. 2: filling in and signing. 3: annotating too. (ISO 32000-2, 12.8.2.2) */
export type ChangeLevel = 1 | 2 | 3;

export interface FieldLock {
  action: string;
  fields: Set<string>;
  /** PDF 2.0 lets a lock limit changes to the whole document, as a certification does. */
  level: ChangeLevel | undefined;
}

/** What the signatures already in a document forbid. */
export interface Locks {
  certification: ChangeLevel | undefined;
  fieldLocks: FieldLock[];
}

/** An unknown level is taken as the strictest. */
function levelOf(stated: number): ChangeLevel {
  return stated === 2 || stated === 3 ? stated : 1;
}

/** Reads a field's `/Lock`, or the parameters of a FieldMDP transform, which have the same entries. */
export function readLock(file: PdfFile, dict: PdfDict): FieldLock {
  const level = numberAt(file, dict, 'P');
  return {
    action: nameAt(file, dict, 'Action') ?? 'All',
    fields: new Set(itemsAt(file, dict, 'Fields').flatMap((name) => textOf(file, name) ?? [])),
    level: level === undefined ? undefined : levelOf(level),
  };
}

/** Naming a field names those beneath it. */
export function covers({action, fields}: FieldLock, name: string): boolean {
  const isListed = fields.has(name) || [...name.matchAll(/\./g)].some(({index}) => fields.has(name.slice(0, index)));
  if (action === 'Include') return isListed;
  return action !== 'Exclude' || !isListed;
}

function transforms(file: PdfFile, signature: PdfDict | undefined, method: string): (PdfDict | undefined)[] {
  return itemsAt(file, signature, 'Reference')
    .map((reference) => dictOf(file, reference))
    .filter((reference) => nameAt(file, reference, 'TransformMethod') === method)
    .map((reference) => dictOf(file, reference?.get('TransformParams')));
}

export function readLocks(file: PdfFile, fields: readonly Field[]): Locks {
  const signed = fields.filter(({value}) => value);
  const certifying = dictOf(file, dictOf(file, file.catalog.get('Perms'))?.get('DocMDP'));
  const levels = [certifying, ...signed.map(({value}) => value)]
    .flatMap((signature) => transforms(file, signature, 'DocMDP'))
    .map((parameters) => levelOf(numberAt(file, parameters, 'P') ?? 2));
  const fieldLocks = signed
    .flatMap(({dict, value}) => [dictOf(file, dict.get('Lock')), ...transforms(file, value, 'FieldMDP')])
    .flatMap((dict) => (dict ? [readLock(file, dict)] : []));
  return {certification: levels.sort()[0], fieldLocks};
}
