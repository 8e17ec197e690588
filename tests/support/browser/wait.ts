import {setTimeout as sleep} from 'node:timers/promises';

/** Generous, since only a failing test waits this long. */
export const PATIENCE_MS = 45_000;
const POLL_MS = 25;

/** Polls until `probe` gives something truthy. A probe may throw meanwhile, as it does while a page loads. */
export async function waitFor<T>(
  what: string,
  probe: () => T | Promise<T>,
  timeout = PATIENCE_MS,
): Promise<Exclude<T, false | '' | 0 | null | undefined>> {
  const deadline = Date.now() + timeout;
  let cause: unknown;
  do {
    try {
      const found = await probe();
      if (found) return found as Exclude<T, false | '' | 0 | null | undefined>;
      cause = undefined;
    } catch (error) {
      cause = error;
    }
    await sleep(POLL_MS);
  } while (Date.now() < deadline);
  throw new Error(`Gave up waiting for ${what}${cause instanceof Error ? `: ${cause.message}` : ''}`, {cause});
}
