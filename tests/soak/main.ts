/** `npm run soak [-- faults | endurance]`: the long runs that `npm test` leaves out. docs/testing.md describes them. */
import {spawn, type ChildProcess, type StdioOptions} from 'node:child_process';
import {once} from 'node:events';
import {closeSync, mkdtempSync, openSync, readFileSync, writeFileSync} from 'node:fs';
import {availableParallelism, tmpdir} from 'node:os';
import {join} from 'node:path';
import {ROOT} from '../support/build.ts';
import {ROUNDS_PER_BROWSER, wholeNumber} from './plan.ts';
import {summarise, type Line} from './summary.ts';

/** Firefox takes far longer over a round, so it gets one share in five. */
const BROWSERS = process.env.CARDSIGN_BROWSERS?.split(',') ?? [
  'chromium',
  'firefox',
  'chromium',
  'chromium',
  'chromium',
];

const children = new Set<ChildProcess>();
const interruption = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => {
    interruption.abort();
    for (const {pid} of children) process.kill(-pid!, 'SIGINT');
  });
}

/** It leads a process group, so that an interruption reaches its workers too. */
async function vitest(args: string[], env: object, stdio: StdioOptions): Promise<boolean> {
  const command = [join(ROOT, 'node_modules', 'vitest', 'vitest.mjs'), 'run', ...args];
  const child = spawn(process.execPath, command, {cwd: ROOT, env: {...process.env, ...env}, stdio, detached: true});
  children.add(child);
  const [status] = (await once(child, 'exit')) as [number | null];
  children.delete(child);
  return status === 0;
}

async function faults(): Promise<boolean> {
  const seed = wholeNumber('CARDSIGN_SEED', 1);
  const rounds = wholeNumber('CARDSIGN_ROUNDS', 1000);
  const start = wholeNumber('CARDSIGN_FIRST_ROUND', 0);
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-soak-'));
  const log = join(folder, 'rounds.jsonl');
  writeFileSync(log, '');
  const lines = (): Line[] => (readFileSync(log, 'utf8').match(/.+/g) ?? []).map((line) => JSON.parse(line) as Line);
  console.log(`Running ${rounds} rounds. The logs are in ${folder}`);

  let shares = 0;
  async function work(): Promise<boolean> {
    let passed = true;
    while (shares * ROUNDS_PER_BROWSER < rounds && !interruption.signal.aborted) {
      const offset = shares * ROUNDS_PER_BROWSER;
      const env = {
        CARDSIGN_BROWSERS: BROWSERS[shares++ % BROWSERS.length],
        CARDSIGN_FIRST_ROUND: start + offset,
        CARDSIGN_ROUNDS: Math.min(ROUNDS_PER_BROWSER, rounds - offset),
        CARDSIGN_SOAK_LOG: log,
      };
      const output = openSync(join(folder, `from-${start + offset}.log`), 'w');
      if (!(await vitest(['tests/soak/faults.test.ts'], env, ['ignore', output, output]))) passed = false;
      closeSync(output);
      console.log(`${lines().length} rounds after ${Math.round(process.uptime())} s`);
    }
    return passed;
  }

  // A round spends much of its time waiting for the button to arm.
  const length = wholeNumber('CARDSIGN_SHARDS', 2 * availableParallelism());
  const passed = await Promise.all(Array.from({length}, work));
  console.log(summarise(seed, rounds, lines()));
  return passed.every(Boolean) && lines().length === rounds;
}

const PARTS: Record<string, () => Promise<boolean>> = {
  faults,
  endurance: () => vitest(['--config', 'tests/soak/vitest.config.ts'], {}, ['ignore', 'inherit', 'inherit']),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
for (const name of names) {
  const part = PARTS[name];
  if (!part) throw new Error(`The parts are ${Object.keys(PARTS).join(' and ')}, not "${name}"`);
  if (interruption.signal.aborted || !(await part())) process.exitCode = 1;
}
