import axe from 'axe-core';
import type {Frame} from './frame.ts';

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
