/** What a file in `rows/` gives to `npm run bench`. The folder is the list of rows, and a file's name is its row's. */
import type {Scene} from './scene.ts';

/** One line of the table, which shows the median of each side and their ratio. */
export interface Figure {
  what: string;
  against: string;
  unit: 'ms' | 'µs' | 'MB' | 'KB' | 'commands' | 'messages' | 'processes' | '%';
  ours: number[];
  /** Empty where the figure has no other side, and so no ratio. */
  theirs: number[];
  /** The most that is wanted of the ratio, or of our own median. */
  target?: {ratio: number} | {most: number};
}

export interface Row {
  /** Too slow for every run, so it runs only when it is named. */
  onlyByName?: boolean;
  measure(scene: Scene): Promise<Figure[]>;
}

type Sides = Record<string, () => Promise<unknown>>;
type Samples<Given extends Sides> = {[Name in keyof Given]: Awaited<ReturnType<Given[Name]>>[]};

/** Runs the sides in turn, so that a busy moment falls on all of them. The first `warmUps` rounds are dropped. */
export async function interleave<Given extends Sides>(
  {rounds, warmUps = 1}: {rounds: number; warmUps?: number},
  sides: Given,
): Promise<Samples<Given>> {
  const samples = Object.fromEntries(Object.keys(sides).map((name) => [name, [] as unknown[]]));
  for (let round = -warmUps; round < rounds; round++) {
    for (const [name, side] of Object.entries(sides)) {
      const sample = await side();
      if (round >= 0) samples[name]!.push(sample);
    }
  }
  return samples as Samples<Given>;
}

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
