import {CardsignError} from '../../core/errors.ts';
import {LIMITS} from '../../core/limits.ts';

/** Bounds each origin's calls, with a window or without. A refused call does not count. */
export class CallRate {
  readonly #open = new Map<string, number>();
  readonly #started = new Map<string, number>();
  #periodStart = -Infinity;

  async admit<Result>(scope: string, call: () => Promise<Result>): Promise<Result> {
    this.#count(scope);
    try {
      return await call();
    } finally {
      const open = (this.#open.get(scope) ?? 1) - 1;
      if (open > 0) this.#open.set(scope, open);
      else this.#open.delete(scope);
    }
  }

  #count(scope: string): void {
    const {openCalls, callsPerPeriod, callPeriodMs} = LIMITS;
    if (performance.now() - this.#periodStart >= callPeriodMs) {
      this.#periodStart = performance.now();
      this.#started.clear();
    }
    const [open, started] = [this.#open.get(scope) ?? 0, this.#started.get(scope) ?? 0];
    if (open >= openCalls) {
      throw new CardsignError('too-large', `This origin has ${open} calls open, which is the limit. Await some first.`);
    }
    if (started >= callsPerPeriod) {
      const made = `This origin has made ${started} calls within ${callPeriodMs / 1000} s`;
      throw new CardsignError('too-large', `${made}, which is the limit. Try again shortly.`);
    }
    this.#open.set(scope, open + 1);
    this.#started.set(scope, started + 1);
  }
}
