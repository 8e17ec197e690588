import {toFailure, type Reason} from '../../core/errors.ts';
import {scopeOf} from '../page/caller.ts';
import type {RequestContext} from '../page/request.ts';
import {answerFor, keepAnswer} from './answers.ts';

/** A window that is only closed may have been closed by mistake, so that refusal ends with the browser. */
const REFUSAL_LASTS: Partial<Record<Reason, boolean>> = {declined: true, 'window-closed': false};

/** Asks the person, unless they have answered this origin before. Tabs of one origin share one question. */
export function askOnce(context: RequestContext): Promise<void> {
  const {caller, dialogs, cardMonitor, signal} = context;
  return navigator.locks.request(`card events ${scopeOf(caller)}`, {signal}, async () => {
    if (await answerFor(caller)) return;
    try {
      await dialogs.askAside(
        context,
        {kind: 'card-events', site: caller.site, isPrivate: caller.isPrivate},
        (dialog) => {
          // The cards are read while the person reads, so that one inserted just after Allow is not taken as already there.
          cardMonitor.listen(() => undefined, signal);
          return dialog.approval();
        },
      );
      await keepAnswer(caller, {allowed: true, lasts: true});
    } catch (error) {
      const lasts = REFUSAL_LASTS[toFailure(error).reason];
      if (lasts === undefined) throw error;
      await keepAnswer(caller, {allowed: false, lasts});
    }
  });
}
