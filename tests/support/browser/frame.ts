import {randomUUID} from 'node:crypto';
import type {DriverFrame} from './driver.ts';
import {waitFor} from './wait.ts';

export interface PageError {
  name: string;
  reason?: string;
  status?: string;
  message: string;
}

export type Outcome<T> = {value: T; error?: undefined} | {value?: undefined; error: PageError};

/** A call that was started in a page, and may be waiting for the person. */
export interface Call<T> {
  outcome(): Promise<Outcome<T>>;
  /** The result; throws if the call rejects. */
  value(): Promise<T>;
  /** The rejection; throws if the call resolves. */
  error(): Promise<PageError>;
  isSettled(): Promise<boolean>;
  /** The outcome, if there is one by now. */
  peek(): Promise<Outcome<T> | undefined>;
}

/** It is sent as source, so it sees only its arguments, which travel as JSON. */
type PageFunction<A extends unknown[], R> = (...args: A) => R;

function callOf<A extends unknown[]>(fn: PageFunction<A, unknown>, args: A): string {
  return `(${fn.toString()})(${args.map((arg) => JSON.stringify(arg) ?? 'undefined').join(', ')})`;
}

/** A document in which a test runs code: a tab's, a window's or an iframe's. */
export class Frame {
  readonly #frame: DriverFrame;

  constructor(frame: DriverFrame) {
    this.#frame = frame;
  }

  evaluate<A extends unknown[], R>(fn: PageFunction<A, R> | string, ...args: A): Promise<Awaited<R>> {
    return this.#frame.evaluate(typeof fn === 'string' ? fn : callOf(fn, args)) as Promise<Awaited<R>>;
  }

  /** Starts `fn` without waiting for its promise. A synchronous throw fails here: the API must reject instead. */
  async start<A extends unknown[], R>(fn: PageFunction<A, R>, ...args: A): Promise<Call<Awaited<R>>> {
    const slot = `globalThis[Symbol.for('${randomUUID()}')]`;
    await this.evaluate(`void Promise.resolve(${callOf(fn, args)}).then(
      (value) => (${slot} = {value}),
      ({name, reason, status, message}) => (${slot} = {error: {name, reason, status, message}}))`);

    const peek = (): Promise<Outcome<Awaited<R>> | undefined> => this.evaluate(slot);
    const outcome = (): Promise<Outcome<Awaited<R>>> => waitFor('the call to settle', peek);
    return {
      outcome,
      peek,
      isSettled: async () => (await peek()) !== undefined,
      async value() {
        const settled = await outcome();
        if (settled.error) throw new Error(`The call rejected: ${JSON.stringify(settled.error)}`);
        return settled.value;
      },
      async error() {
        const settled = await outcome();
        if (!settled.error) throw new Error(`The call resolved: ${JSON.stringify(settled.value)}`);
        return settled.error;
      },
    };
  }

  /** For a call that needs no person. */
  async outcomeOf<A extends unknown[], R>(fn: PageFunction<A, R>, ...args: A): Promise<Outcome<Awaited<R>>> {
    return (await this.start(fn, ...args)).outcome();
  }

  /** The text that is rendered. */
  text(): Promise<string> {
    return this.evaluate(() => document.body.innerText);
  }

  /** Resolves to the whole text, once it has the expected part. */
  waitForText(expected: string | RegExp): Promise<string> {
    return waitFor(`the text ${String(expected)}`, async () => {
      const text = await this.text();
      if (typeof expected === 'string' ? text.includes(expected) : expected.test(text)) return text;
      throw new Error(`the page says ${JSON.stringify(text.slice(0, 2000))}`);
    });
  }
}
