import type {Bytes} from '../../core/encoding/bytes.ts';
import {inItem} from '../../core/errors.ts';
import type {BatchResult} from '../../core/messages/page/batch.ts';
import type {Attempt} from '../consent/key-use.ts';
import type {DocumentJob, PreparedDocument, Signer} from '../documents/job.ts';
import {recordDuty} from '../keys/cards/duties.ts';
import type {RequestContext} from '../page/request.ts';
import {signAllWithCard, type SigningTask} from '../signing/card.ts';
import type {SigningFit} from '../signing/criteria.ts';
import {signerOf} from '../signing/item.ts';
import {mapItems} from './items.ts';
import {Preparations} from './preparations.ts';

/** A software token signs faster than a window can draw. */
const REPORT_INTERVAL_MS = 250;

/** The items of one request, signed in order over as many attempts as it takes. It never holds the PIN. */
export class Batch {
  readonly #jobs: readonly DocumentJob[];
  readonly #context: RequestContext;
  readonly #fault = new AbortController();
  readonly #preparations = new Preparations();
  readonly #results: BatchResult[] = [];
  /** How many results may leave: they wait for the history and for the key's duty. */
  #released = 0;
  #running?: Promise<unknown>;

  constructor(jobs: readonly DocumentJob[], context: RequestContext) {
    this.#jobs = jobs;
    this.#context = context;
  }

  /** Fires when an item turns out not to be signable, which another try would not mend. */
  get fault(): AbortSignal {
    return this.#fault.signal;
  }

  anticipate(signer: Signer): void {
    void this.#preparations.anticipate(this.#jobs, signer);
  }

  /** Signs what is left, under one PIN. */
  async signRest(attempt: Attempt<SigningFit>): Promise<BatchResult[]> {
    await (this.#running = this.#attempt(attempt));
    return this.#results;
  }

  /** What may leave of a batch that has ended early, once the last signatures are checked and on record. */
  async finished(): Promise<BatchResult[]> {
    this.#preparations.stop();
    await this.#running?.catch(() => undefined);
    return this.#results.slice(0, this.#released);
  }

  async #attempt(attempt: Attempt<SigningFit>): Promise<void> {
    const first = this.#results.length;
    // The card may have gone just after its last signature.
    if (first === this.#jobs.length) return;
    const tasks = await this.#prepare(attempt, first);
    let report: ReturnType<typeof setTimeout> | undefined;
    try {
      await signAllWithCard(this.#context, attempt, tasks, (signature, {prepared}) => {
        this.#finish(prepared, signature);
        report ??= setTimeout(() => {
          report = undefined;
          attempt.reportProgress(this.#results.length);
        }, REPORT_INTERVAL_MS);
      });
    } finally {
      clearTimeout(report);
      if (this.#results.length > first) {
        attempt.reportProgress(this.#results.length);
        await recordDuty(attempt.candidate.description.id, 'sign');
        this.#released = this.#results.length;
      }
    }
  }

  async #prepare(attempt: Attempt<SigningFit>, from: number): Promise<(SigningTask & {prepared: PreparedDocument})[]> {
    const {choices, signal} = attempt;
    const signer = signerOf(attempt);
    this.#preparations.stop();
    try {
      return await mapItems(this.#jobs, {from, signal}, async (job, index) => {
        const prepared = await this.#preparations.prepare(job, signer, choices[index]);
        return {message: prepared.signingInput, content: job.content, prepared};
      });
    } catch (error) {
      this.#fault.abort(error);
      throw error;
    }
  }

  #finish(prepared: PreparedDocument, signature: Bytes): void {
    try {
      this.#results.push(prepared.finish(signature));
    } catch (error) {
      this.#fault.abort(inItem(this.#results.length, error));
      throw error;
    }
  }
}
