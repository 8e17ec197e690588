import {toBase64} from '../../core/encoding/base64.ts';
import type {DocumentChoices} from '../../core/messages/window.ts';
import type {DocumentJob, PreparedDocument, Signer} from '../documents/job.ts';

/**
 * Writing a PDF's update costs more than signing it, so that is done while the person reads, for the likeliest key. A
 * PDF's signing time is fixed by its plan. The other formats are cheap, and must bear the time of the approval.
 */
export class Preparations {
  readonly #pdfs = new Map<DocumentJob, {terms: string; prepared: Promise<PreparedDocument>}>();
  #round = 0;

  prepare(job: DocumentJob, signer: Signer, choices: DocumentChoices = {}): Promise<PreparedDocument> {
    if (!job.shown.pades) return job.prepare(signer, choices);
    const terms = JSON.stringify([signer.algorithm, signer.chain.map(toBase64), choices.password, choices.field]);
    const known = this.#pdfs.get(job);
    if (known?.terms === terms) return known.prepared;
    const prepared = job.prepare(signer, choices);
    this.#pdfs.set(job, {terms, prepared});
    return prepared;
  }

  /** One at a time, until `stop` or the next call. A failure comes to light at the approval. */
  async anticipate(jobs: readonly DocumentJob[], signer: Signer): Promise<void> {
    const round = ++this.#round;
    for (const job of jobs.filter(({shown: {pades}}) => pades && !pades.needsPassword)) {
      if (round !== this.#round) return;
      await this.prepare(job, signer).catch(() => undefined);
    }
  }

  stop(): void {
    this.#round++;
  }
}
