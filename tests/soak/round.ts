/** One round: a request, a fault at one of its steps, and the checks. */
import {mkdirSync, readdirSync, watch} from 'node:fs';
import {dirname, join} from 'node:path';
import {expect} from 'vitest';
import {waitFor} from '../support/browser/index.ts';
import {running, STRIKE} from './faults.ts';
import {newKey, OPERATIONS, type Operation} from './operations.ts';
import type {Round, Step} from './plan.ts';
import {complete, seeThrough} from './request.ts';
import type {Scene} from './scene.ts';
import {expectKeptByBrowser, expectKeptOnTokens} from './stored.ts';

export interface Result {
  ending: 'resolved' | 'rejected' | 'left';
  /** False if the process to kill was not running, as it need not be for a site's key. */
  hasStruck: boolean;
  approvals: number;
}

type Reach = (step: Step) => Promise<void>;

/** The card holds each command back until the fault has struck, except that it does answer its last one. */
function followCard({card}: Scene, count: number, reach: Reach): () => void {
  let signatures = 0;
  card.beforeCommand = async ({name, data}) => {
    if (name === 'VERIFY' && data.length > 0) await reach('checking-pin');
    if (name !== 'GENERAL AUTHENTICATE') return;
    await reach(signatures++ < count / 2 ? 'signing' : 'half-signed');
    if (signatures === count) setImmediate(() => void reach('signed'));
  };
  return () => (card.beforeCommand = undefined);
}

/** The first file of a new object in SoftHSM, or the lock on the software token. */
function followToken({browser, softHsm}: Scene, {token}: Round, reach: Reach): () => void {
  const home = browser.profile.env.CARDSIGN_HOME;
  mkdirSync(home, {recursive: true, mode: 0o700});
  const tokens = join(dirname(softHsm.env.SOFTHSM2_CONF), 'tokens');
  const folder = token === 'software' ? home : join(tokens, readdirSync(tokens)[0]!);
  const watcher = watch(folder, (event, name) => {
    if (event === 'rename' && !/^(token\.(object|lock)|generation)$/.test(name ?? '')) void reach('writing');
  });
  return () => watcher.close();
}

/** Tells of the steps that the person does not see. Gives a function that stops it. */
function follow(scene: Scene, round: Round, {items, intent}: Operation, reach: Reach): () => void {
  if (items) return followCard(scene, items.length, reach);
  return intent ? followToken(scene, round, reach) : () => undefined;
}

export async function playRound(scene: Scene, round: Round): Promise<Result> {
  const {browser, card, audit, stored} = scene;
  const {fault} = round;
  if (round.operation === 'import' && stored.requests[round.token].length === 0)
    await complete(scene, newKey(scene, round));
  const operation = OPERATIONS[round.operation](scene, round);
  card.triesLeft = 3;

  let striking: Promise<boolean> | undefined;
  let doomed: number[] = [];
  async function reach(step: Step | 'armed'): Promise<void> {
    if (step === 'called' && round.step === 'writing' && operation.underWay) {
      return operation.underWay().then(() => reach('writing'));
    }
    if (step !== round.step || striking) return;
    if (fault === 'host') doomed = running(scene);
    striking = STRIKE[fault](scene, operation.intent !== undefined);
    await striking.catch(() => undefined);
  }
  const unfollow = follow(scene, round, operation, reach);
  const hasLeft = (): boolean => fault === 'navigation' && striking !== undefined;
  const {outcome, approvals} = await seeThrough(scene, operation, {mistypes: round.mistypes, reach, hasLeft}).finally(
    unfollow,
  );
  if (outcome?.error) {
    // The window outlasts any other fault, and the person approves again.
    expect({fault, ...outcome.error}).toMatchObject({fault: 'background'});
    expect(outcome.error.reason ?? outcome.error.message).toMatch(/extension-stopped|error:internalError/);
  }
  expect(striking, 'the step was reached').toBeDefined();
  const hasStruck = (await striking)!;

  await browser.noWindows();
  await waitFor('the modules of a killed host to end', () => !running(scene).some((pid) => doomed.includes(pid)));
  await expectKeptByBrowser(scene);
  if (approvals > 0 && !operation.items)
    await expectKeptOnTokens({...browser.profile.env, ...scene.softHsm.env}, stored);
  expect(audit.offences()).toEqual([]);
  // The card may still be at work on a request that has ended early.
  if (outcome && !outcome.error && operation.items) audit.expire();
  return {ending: outcome ? (outcome.error ? 'rejected' : 'resolved') : 'left', hasStruck, approvals};
}
