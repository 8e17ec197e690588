/** The table that ends a fault run. */
import {FAULTS, STEPS, type Round} from './plan.ts';
import type {Result} from './round.ts';

export type Line = Round & Partial<Result> & {kind: string; failure?: string};

function tally(lines: Line[]): string {
  return `${lines.filter(({failure}) => !failure).length}/${lines.length}`;
}

function countBy(lines: Line[], keyOf: (line: Line) => string | undefined): string {
  const keys = lines.flatMap((line) => keyOf(line) ?? []);
  return [...new Set(keys)].map((key) => `${keys.filter((each) => each === key).length} ${key}`).join(', ');
}

export function summarise(seed: number, planned: number, lines: Line[]): string {
  const row = ([name = '', ...cells]: string[]): string =>
    name.padEnd(10) + cells.map((cell) => cell.padStart(12)).join('');
  const rowOf = (name: string, some: Line[]): string =>
    row([name, ...FAULTS.map((fault) => tally(some.filter((line) => line.fault === fault))), tally(some)]);
  const replay = ({kind, number}: Line): string =>
    `CARDSIGN_BROWSERS=${kind} CARDSIGN_SEED=${seed} CARDSIGN_FIRST_ROUND=${number} CARDSIGN_ROUNDS=1 npm run soak -- faults`;
  return [
    `Seed ${seed}: ${lines.length} of ${planned} rounds were run (${countBy(lines, ({kind}) => `in ${kind}`)}). Passed of run:`,
    row(['', ...FAULTS, 'all']),
    ...Object.keys(STEPS).map((name) =>
      rowOf(
        name,
        lines.filter(({operation}) => operation === name),
      ),
    ),
    rowOf('all', lines),
    `Requests: ${countBy(lines, ({ending}) => ending)}.`,
    `Rounds with no process to kill: ${lines.filter(({hasStruck}) => hasStruck === false).length}.`,
    ...lines
      .filter(({failure}) => failure)
      .map(
        (line) => `\nFAILED: ${line.fault} at ${line.step} of ${line.operation}\n  ${line.failure}\n  ${replay(line)}`,
      ),
  ].join('\n');
}
