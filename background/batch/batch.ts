import type {Bytes} from '../../core/encoding/bytes.ts';
import {inItem} from '../../core/errors.ts';
import type {BatchResult} from '../../core/messages/page/batch.ts';
import type {Attempt} from '../consent/key-use.ts';
import type {DocumentJob, PreparedDocument} from '../documents/job.ts';
import {recordDuty} from '../keys/cards/duties.ts';
import type {RequestContext} from '../page/request.ts';
import {signAllWithCard} from '../signing/card.ts';
import type {SigningFit} from '../signing/criteria.ts';
import {signerOf} from '../signing/item.ts';
import {mapItems} from './items.ts';

/** A software token signs faster than a window can draw. */
const REPORT_INTERVAL_MS = 100;

/** The items of one request, signed in order over as many attempts as it takes. It never holds the PIN. */
export class Batch {
  readonly #jobs: readonly DocumentJob[];
  readonly #context: RequestContext;
  readonly #fault = new AbortController();
  readonly #results: BatchResult[] = [];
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

  /** Signs what is left, under one PIN. */
  async signRest(attempt: Attempt<SigningFit>): Promise<BatchResult[]> {
    await (this.#running = this.#attempt(attempt));
    return this.#results;
  }

  /** What may leave of a batch that has ended early, once the last signatures are checked and on record. */
  async finished(): Promise<BatchResult[]> {
    await this.#running?.catch(() => undefined);
    return this.#results.slice(0, this.#released);
  }

  async #attempt(attempt: Attempt<SigningFit>): Promise<void> {
    const first = this.#results.length;
    if (first === this.#jobs.length) return;
    const prepared = await this.#prepare(attempt, first);
    const tasks = prepared.map(({signingInput}, offset) => ({
      message: signingInput,
      content: this.#jobs[first + offset]!.content,
    }));
    let report: ReturnType<typeof setTimeout> | undefined;
    try {
      await signAllWithCard(this.#context, attempt, tasks, (signature, offset) => {
        this.#finish(prepared[offset]!, signature);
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

  /** Anew for each attempt, so that a signature bears the time of its own approval. */
  async #prepare(attempt: Attempt<SigningFit>, first: number): Promise<PreparedDocument[]> {
    const signer = signerOf(attempt);
    try {
      return await mapItems(
        this.#jobs.slice(first),
        (job, index) => job.prepare(signer, attempt.choices[index] ?? {}),
        first,
      );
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
