/** The fault run: its short form, or the rounds that the environment names. */
import {appendFileSync} from 'node:fs';
import {afterAll, expect, test} from 'vitest';
import {describeInBrowsers, testOnce, waitFor} from '../support/browser/index.ts';
import {running} from './faults.ts';
import {signing} from './operations.ts';
import {planRound, ROUNDS_PER_BROWSER, wholeNumber} from './plan.ts';
import {complete} from './request.ts';
import {playRound, type Result} from './round.ts';
import {openScene, type Scene} from './scene.ts';

const seed = wholeNumber('CARDSIGN_SEED', 1);

function report(line: object): void {
  const path = process.env.CARDSIGN_SOAK_LOG;
  if (path) appendFileSync(path, `${JSON.stringify(line)}\n`);
}

describeInBrowsers(`faults of seed ${seed}`, (kind) => {
  const isFirst = testOnce(kind) === test;
  const first = wholeNumber('CARDSIGN_FIRST_ROUND', isFirst ? 0 : 10);
  const length = wholeNumber('CARDSIGN_ROUNDS', isFirst ? 10 : 4);
  let scene: Scene | undefined;
  afterAll(() => scene?.close());

  async function expectToSign(where: Scene, text: string): Promise<void> {
    await complete(where, signing(where, [text]));
    expect(where.audit.offences()).toEqual([]);
    where.audit.expire();
  }

  const rounds = Array.from({length}, (_, index) => planRound(seed, first + index));
  test.for(rounds)('round $number: $fault at $step of $operation', {timeout: 240_000}, async (round) => {
    const isLast = round === rounds.at(-1) || (round.number + 1) % ROUNDS_PER_BROWSER === 0;
    let result: Result | undefined;
    try {
      if (!scene) await expectToSign((scene = await openScene(kind)), 'Before the faults');
      const played = await playRound(scene, round);
      if (isLast) await expectToSign(scene, 'After the faults');
      result = played;
      report({kind, ...round, ...result});
    } catch (error) {
      report({kind, ...round, failure: String(error)});
      throw error;
    } finally {
      // A failed round must not fail the next.
      const ended = isLast || !result ? scene : undefined;
      if (ended) {
        scene = undefined;
        await ended.close();
        await waitFor('the host and its modules to end with the browser', () => running(ended).length === 0);
      }
    }
  });
});
