import type {Failure} from '../../errors.ts';
import type {Security} from '../read/file.ts';
import {covers, type ChangeLevel} from '../read/locks.ts';
import type {Survey, Target} from './survey.ts';

type Rule = (survey: Survey, target: Target) => Failure | undefined;

/** What each level leaves possible, if it rules this target out. A stamp in a new field is a new annotation. */
function limitOf(level: ChangeLevel | undefined, {existing, planned}: Target): string | undefined {
  if (level === 1) return 'allows no changes';
  if (level === 2 && !existing && planned.place)
    return 'allows only filling in and signing, not adding a visible field';
  return undefined;
}

const certification: Rule = ({locks}, target) => {
  const limit = limitOf(locks.certification, target);
  if (!limit) return undefined;
  return {
    reason: 'pdf-certified',
    message: `This PDF is certified, and the certification ${limit}. Signing would void it.`,
  };
};

const documentLock: Rule = ({locks}, target) => {
  const limit = locks.fieldLocks.map(({level}) => limitOf(level, target)).find(Boolean);
  if (!limit) return undefined;
  return {reason: 'field-locked', message: `An earlier signature has locked this PDF, and ${limit}.`};
};

const fieldLock: Rule = ({locks}, {planned, existing}) => {
  if (!locks.fieldLocks.some((lock) => covers(lock, planned.name))) return undefined;
  const what = existing ? 'the signature field' : 'the form, so no signature field can be added';
  return {reason: 'field-locked', message: `An earlier signature in this PDF has locked ${what}.`};
};

const readOnly: Rule = (_, {existing}) =>
  existing?.field.isReadOnly
    ? {reason: 'field-locked', message: 'The signature field is locked as read-only.'}
    : undefined;

/** Revision 2 has no bit of its own for filling in. */
function mayFill({permissions, revision}: Security): boolean {
  return revision >= 3 && permissions.fillForms;
}

const permissions: Rule = ({file: {security}}, {existing}) => {
  if (!security || security.hasOwnerAccess || security.permissions.annotate) return undefined;
  if (existing && mayFill(security)) return undefined;
  const what = mayFill(security) ? 'adding a signature field' : 'signing';
  return {reason: 'pdf-restricted', message: `The security settings of this PDF do not permit ${what}.`};
};

const RULES = [certification, documentLock, fieldLock, readOnly, permissions];

/** Why the document forbids a signature there. The site reads this, so it quotes nothing that a password may protect. */
export function refusalOf(survey: Survey, target: Target): Failure | undefined {
  return RULES.map((rule) => rule(survey, target)).find(Boolean);
}
