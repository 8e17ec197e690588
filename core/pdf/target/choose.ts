import {CardsignError} from '../../errors.ts';
import type {Appearance} from '../../messages/page/documents.ts';
import {placeOf} from './place.ts';
import {refusalOf} from './refusals.ts';
import type {Survey, Target} from './survey.ts';

/** What the site said of where to sign. */
export interface Wish {
  field?: string | undefined;
  appearance?: Appearance | undefined;
}

export interface Targets {
  preferred: Target;
  /** The empty fields that the person may choose among. */
  choices: Target[];
}

function unavailable(name: string, why: string): CardsignError {
  return new CardsignError('field-unavailable', `The field "${name}" ${why}.`);
}

function topLevelNames({fields}: Survey): Set<string | undefined> {
  return new Set(fields.map(({name}) => name.split('.')[0]));
}

function newField(survey: Survey, {field, appearance}: Wish): Target {
  const taken = topLevelNames(survey);
  let number = 1;
  while (taken.has(`Signature${number}`)) number++;
  const name = field ?? `Signature${number}`;
  return {planned: {name, ...(appearance && {place: placeOf(survey.pages, appearance)})}};
}

function namedField(survey: Survey, name: string, appearance: Appearance | undefined): Target {
  const empty = survey.emptyFields.find(({planned}) => planned.name === name);
  if (empty && appearance && !empty.planned.place)
    throw unavailable(name, 'is invisible, so it can take no appearance');
  if (empty) return empty;
  if (survey.fields.some((field) => field.name === name && field.value)) throw unavailable(name, 'is already signed');
  if (survey.fields.some((field) => `${field.name}.`.startsWith(`${name}.`))) {
    throw unavailable(name, 'is not a signature field');
  }
  // A misspelt name must not leave the form's own field blank beside an invisible signature.
  if (!appearance && survey.emptyFields.length > 0) throw unavailable(name, "is not among this PDF's signature fields");
  if (name.includes('.')) throw unavailable(name, "does not exist, and a new field's name cannot hold a full stop");
  return newField(survey, {field: name, appearance});
}

function permitted(survey: Survey, target: Target): Target {
  const refusal = refusalOf(survey, target);
  if (refusal) throw new CardsignError(refusal.reason, refusal.message);
  return target;
}

/** Throws the reason if the document cannot be signed as wished. */
export function chooseTargets(survey: Survey, wish: Wish): Targets {
  if (wish.field !== undefined) {
    return {preferred: permitted(survey, namedField(survey, wish.field, wish.appearance)), choices: []};
  }
  const choices = wish.appearance ? [] : survey.emptyFields.filter((target) => !refusalOf(survey, target));
  const preferred =
    choices.find(({planned}) => planned.place) ?? choices[0] ?? permitted(survey, newField(survey, wish));
  return {preferred, choices};
}
