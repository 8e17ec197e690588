/** Sees one request through, approving as often as its window asks. */
import {expect} from 'vitest';
import {waitFor, type ConsentWindow} from '../support/browser/index.ts';
import type {Outcome} from '../support/browser/frame.ts';
import type {Operation} from './operations.ts';
import {attend} from './person.ts';
import type {Step} from './plan.ts';
import type {Scene} from './scene.ts';

const WRONG_PIN = '654321';

type Setting = Pick<Scene, 'browser'> & Partial<Pick<Scene, 'audit'>>;

export interface Course {
  mistypes?: boolean;
  reach?(step: Step | 'armed'): Promise<void>;
  /** The page has been left, and its promise with it. */
  hasLeft?(): boolean;
}

export interface Ending {
  /** Missing if the page was left. */
  outcome?: Outcome<unknown>;
  approvals: number;
}

export async function seeThrough(
  {browser, audit}: Setting,
  operation: Operation,
  course: Course = {},
): Promise<Ending> {
  const {intent, items} = operation;
  let approvals = 0;
  let said = '';
  let wrongPinAlert: string | undefined;

  async function approveIn(window: ConsentWindow, {row, pin: rightPin}: NonNullable<typeof intent>): Promise<void> {
    const mistypes = course.mistypes && items;
    const pin = mistypes && approvals === 0 ? WRONG_PIN : rightPin;
    await course.reach?.('shown');
    const sight = await attend(window, {row, pin});
    said = sight?.text ?? said;
    if (!mistypes && said.includes('Wrong PIN')) wrongPinAlert = said;
    if (sight?.state === 'typed') await course.reach?.('typed');
    if (sight?.state !== 'armed') return;
    await course.reach?.('armed');
    approvals++;
    if (items) audit?.approve({items, pin});
    await window.pressKey('Enter');
    await course.reach?.('pressed');
  }

  const call = await operation.start();
  await course.reach?.('called');
  let outcome: Ending['outcome'];
  await waitFor('the request to end', async () => {
    if (course.hasLeft?.()) return true;
    const [window] = await browser.windows();
    if (window && intent) await approveIn(window, intent);
    else if ((outcome = await call.peek())) return true;
    throw new Error(
      `after ${approvals} approvals, ${window ? 'its window says' : 'it has no window, which said'} ${JSON.stringify(said)}`,
    );
  });
  if (wrongPinAlert) throw new Error(`The right PIN was called wrong: ${wrongPinAlert}`);
  if (outcome && !outcome.error) await operation.accept(outcome.value as never);
  return {outcome, approvals};
}

/** A request that nothing disturbs must succeed. */
export async function complete(setting: Setting, operation: Operation, course?: Course): Promise<void> {
  const {outcome} = await seeThrough(setting, operation, course);
  expect(outcome?.error).toBeUndefined();
}
