import {VerificationError} from '../errors.ts';
import {PATH_LIMITS} from '../path/limits.ts';

/** The certificates that all signatures of one PDF carry. One that comes again is cached, and so counts once. */
export class CarriedCertificates {
  readonly #seen = new Set<string>();
  #bytes = 0;

  /** Call it before reading them, which is the costly step. */
  admit(certificates: readonly Uint8Array[]): void {
    for (const der of certificates) {
      const content = Buffer.from(der).toString('latin1');
      if (!this.#seen.has(content)) this.#bytes += der.length;
      this.#seen.add(content);
    }
    if (this.#bytes <= PATH_LIMITS.sentFileBytes) return;
    const message = `The PDF's signatures carry more than ${PATH_LIMITS.sentFileBytes} bytes of different certificates.`;
    throw new VerificationError('too-large', message);
  }
}
