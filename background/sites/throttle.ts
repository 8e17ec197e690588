import {CardsignError} from '../../core/errors.ts';
import {sessionRecords} from '../storage/records.ts';

const WITHIN_MS = 30_000;
const PAUSE_MS = 60_000;

/** How many windows may end each way within the time. A page that opens and withdraws windows is a nuisance too. */
const TOLERATED = {refused: 3, withdrawn: 10};
export type Dismissal = keyof typeof TOLERATED;

type Conduct = Partial<Record<Dismissal, number[]>> & {pausedUntil?: number};

const conducts = sessionRecords<Conduct>('throttle');

export async function checkThrottle(scope: string): Promise<void> {
  const seconds = Math.ceil((((await conducts.get(scope))?.pausedUntil ?? 0) - Date.now()) / 1000);
  if (seconds > 0) {
    throw new CardsignError(
      'throttled',
      `Several requests in a row were dismissed. This site may ask again in ${seconds} s.`,
    );
  }
}

export async function noteDismissal(scope: string, dismissal: Dismissal): Promise<void> {
  const now = Date.now();
  const conduct = (await conducts.get(scope)) ?? {};
  const times = [...(conduct[dismissal] ?? []).filter((time) => now - time < WITHIN_MS), now];
  const isTooMany = times.length >= TOLERATED[dismissal];
  await conducts.set(scope, isTooMany ? {pausedUntil: now + PAUSE_MS} : {...conduct, [dismissal]: times});
}

export function forgetDismissals(scope: string): Promise<void> {
  return conducts.delete(scope);
}
