/** What each round does. It follows from the seed and the round's number alone, so any round can be run again. */
import {createHash} from 'node:crypto';

const BEFORE_APPROVAL = ['called', 'shown', 'typed'] as const;
const ON_THE_CARD = [...BEFORE_APPROVAL, 'pressed', 'checking-pin', 'signing', 'signed'] as const;
const ON_A_TOKEN = [...BEFORE_APPROVAL, 'pressed', 'writing'] as const;

export const STEPS = {
  signature: ON_THE_CARD,
  batch: [...ON_THE_CARD, 'half-signed'],
  'site-key': ['called', 'writing'],
  'token-key': ON_A_TOKEN,
  renewal: ON_THE_CARD,
  import: ON_A_TOKEN,
} as const;
export const FAULTS = ['background', 'host', 'module', 'card', 'navigation'] as const;

export type OperationName = keyof typeof STEPS;
export type Step = (typeof STEPS)[OperationName][number];
export type FaultName = (typeof FAULTS)[number];
export type TokenName = 'softhsm' | 'software';

export interface Round {
  number: number;
  operation: OperationName;
  step: Step;
  fault: FaultName;
  /** Where a new key goes. */
  token: TokenName;
  /** The person's first PIN for the card is wrong. */
  mistypes: boolean;
}

const CASES = (Object.keys(STEPS) as OperationName[]).flatMap((operation) =>
  STEPS[operation].flatMap((step) => FAULTS.map((fault) => ({operation, step, fault}))),
);

function draw(...words: (string | number)[]): number {
  return createHash('sha256').update(words.join(' ')).digest().readUInt32BE();
}

/** The cases are dealt like a pack of cards, so that none is left to luck. */
export function planRound(seed: number, number: number): Round {
  const pack = Math.floor(number / CASES.length);
  const shuffled = CASES.map((each, index) => ({each, place: draw(seed, pack, index)})).sort(
    (a, b) => a.place - b.place,
  );
  return {
    number,
    ...shuffled[number % CASES.length]!.each,
    // Each unlocking of the software token costs an scrypt.
    token: draw(seed, number, 'token') % 3 ? 'softhsm' : 'software',
    mistypes: draw(seed, number, 'pin') % 4 === 0,
  };
}

export function wholeNumber(variable: string, fallback: number): number {
  const text = process.env[variable];
  if (!text) return fallback;
  if (!/^\d{1,9}$/.test(text)) throw new Error(`${variable} takes a whole number, not "${text}"`);
  return Number(text);
}

/** One browser serves this many rounds, which keeps its origin within the limits for keys. */
export const ROUNDS_PER_BROWSER = 50;
