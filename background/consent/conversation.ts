import {toFailure, type CardsignError, type Reason} from '../../core/errors.ts';
import type {Inventory} from '../../core/messages/host.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import {PinError} from '../../core/pin-error.ts';
import type {Host} from '../host/host.ts';
import type {Dialog} from './dialog.ts';
import {followKeys} from './follow-keys.ts';
import {advance, START, type KeyUseEvent, type Machine} from './key-use-state.ts';

interface Topic<Row> {
  list: (inventory: Inventory) => Promise<Row[]>;
  /** Told of the rows whenever cards come or go. */
  onRows?: (rows: Row[]) => void;
  /** What the page is told when the person dismisses the window. Without it, only that they did. */
  explain?: (machine: Machine, dismissal: CardsignError) => CardsignError;
}

/** Drives a request's state machine in its window: the person picks from rows, and tries until an attempt succeeds. */
export class Conversation<Row extends {offer: KeyOffer}, Result> {
  readonly #dialog: Dialog;
  readonly #outcome = Promise.withResolvers<Result>();
  readonly #ended = new AbortController();
  #machine = START;
  #rows: Row[] = [];

  constructor(dialog: Dialog) {
    this.#dialog = dialog;
  }

  get machine(): Machine {
    return this.#machine;
  }

  /** Resolves with the result of the first attempt that succeeds. The window may stay open afterwards. */
  async hold(host: Host, {list, onRows, explain}: Topic<Row>): Promise<Result> {
    const dialog = this.#dialog;
    const {promise, reject} = this.#outcome;
    dialog.signal.addEventListener('abort', () =>
      reject(explain && dialog.dismissal ? explain(this.#machine, dialog.dismissal) : dialog.signal.reason),
    );
    dialog.show(this.#machine);
    followKeys(host, this.#ended.signal, {
      rank: list,
      report: (rows, event) => {
        this.#rows = rows;
        this.dispatch(event);
        onRows?.(rows);
      },
      fail: reject,
    });
    try {
      return await promise;
    } finally {
      this.#ended.abort();
    }
  }

  /** Makes a listener for the person's answer, which is not heard while an attempt runs. */
  listener<Answer>(respond: (answer: Answer, rows: Row[]) => Promise<void>): (answer: Answer) => void {
    const hear = async (answer: Answer): Promise<void> => {
      if (this.#machine.phase !== 'working') await respond(answer, this.#rows);
    };
    return (answer) => void hear(answer).catch(this.#outcome.reject);
  }

  /** Turns an answer down before any token has been asked. */
  refuse(reason: Reason): void {
    this.dispatch({type: 'failed', reason});
  }

  /** If `perform` fails, the window says why and the person may answer again. */
  async attempt(tokenId: string | undefined, perform: () => Promise<Result>): Promise<void> {
    this.dispatch({type: 'approved'});
    try {
      this.#outcome.resolve(await perform());
    } catch (error) {
      const pin = error instanceof PinError ? error.pin : undefined;
      this.dispatch({type: 'failed', tokenId, reason: toFailure(error).reason, pin});
    }
  }

  dispatch(event: KeyUseEvent): void {
    this.#machine = advance(this.#machine, event);
    if (!this.#ended.signal.aborted) this.#dialog.show(this.#machine);
  }
}
