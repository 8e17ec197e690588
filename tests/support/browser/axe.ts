import axe from 'axe-core';
import {expect} from 'vitest';
import type {Frame} from './frame.ts';
import type {Tab} from './tab.ts';

/** One line for each element that breaks an accessibility rule; expect it to equal `[]`. */
export async function axeViolations(frame: Frame): Promise<string[]> {
  await frame.evaluate(`if (!globalThis.axe) {${axe.source}\n}; undefined`);
  return frame.evaluate(async () => {
    // Contrast that is measured halfway through a transition is wrong.
    const ending = document.getAnimations().filter((each) => each.effect?.getComputedTiming().endTime !== Infinity);
    await Promise.allSettled(ending.map((animation) => animation.finished));
    const {violations} = await (globalThis as unknown as {axe: typeof axe}).axe.run({preload: false});
    return violations.flatMap(({id, nodes}) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
  });
}

/** Expects no violation in either colour scheme, and leaves the light one on. */
export async function expectAccessible(tab: Tab): Promise<void> {
  for (const scheme of ['dark', 'light'] as const) {
    await tab.setColorScheme(scheme);
    expect(await axeViolations(tab)).toEqual([]);
  }
}
