import type {FormedName, Subtrees} from '../certificates/general-names.ts';
import {isSelfIssued, quoteSubject} from '../certificates/read.ts';
import type {Fault} from '../errors.ts';
import type {Path} from './build.ts';
import {NAME_FORMS} from './name-forms.ts';
import type {Work} from './work.ts';

/** A comparison costs more the longer the name is. */
const CHARACTERS_PER_COMPARISON = 64;

const OUTCOMES = {
  excluded: ['name-constraint', 'is excluded by'],
  outside: ['name-constraint', 'is not permitted by'],
  undecided: ['unsupported-constraint', 'cannot be compared with'],
} as const;

/** Holds each certificate to each CA above it in turn, which comes to the same as intersecting their subtrees. */
export function nameConstraintFault(path: Path, work: Work): Fault | undefined {
  for (const [height, authority] of path.entries()) {
    const subtrees = authority.nameConstraints;
    if (!subtrees) continue;
    const bases = weightOf(subtrees.permitted) + weightOf(subtrees.excluded);
    for (const certificate of path.slice(0, height).filter((link, index) => index === 0 || !isSelfIssued(link))) {
      work.spend('comparisons', bases * weightOf(certificate.names));
      for (const name of certificate.names) {
        const outcome = judge(name, subtrees);
        if (!outcome) continue;
        const [code, verb] = OUTCOMES[outcome];
        const whose = `${spell(name)} of ${quoteSubject(certificate)}`;
        return {code, message: `The ${whose} ${verb} the name constraints of ${quoteSubject(authority)}.`};
      }
    }
  }
  return undefined;
}

function judge({form, text}: FormedName, subtrees: Subtrees): keyof typeof OUTCOMES | undefined {
  function compare(bases: FormedName[], isExclusion: boolean): (boolean | undefined)[] {
    return bases
      .filter((base) => base.form === form)
      .map(({text: base}) =>
        text === undefined || base === undefined ? undefined : NAME_FORMS[form]?.(text, base, isExclusion),
      );
  }

  const excluded = compare(subtrees.excluded, true);
  if (excluded.includes(true)) return 'excluded';
  if (excluded.includes(undefined)) return 'undecided';
  const permitted = compare(subtrees.permitted, false);
  if (permitted.length === 0 || permitted.includes(true)) return undefined;
  return permitted.includes(undefined) ? 'undecided' : 'outside';
}

function weightOf(names: FormedName[]): number {
  return names.reduce((sum, {text = ''}) => sum + 1 + Math.floor(text.length / CHARACTERS_PER_COMPARISON), 0);
}

function spell({form, text}: FormedName): string {
  return text === undefined || form === 'directoryName' ? form : `${form} ${JSON.stringify(text)}`;
}
