import {LRUCache} from 'lru-cache';
import {keyFault, keyIdOf} from '../certificates/keys.ts';
import {quoteSubject, type PathCertificate} from '../certificates/read.ts';
import {signatureFault} from '../certificates/signature.ts';
import type {Fault} from '../errors.ts';
import type {Work} from './work.ts';

/** Pairs of a certificate and a key that signed it, by their digests: facts that no time or option changes. */
const genuine = new LRUCache<string, true>({max: 16_384});

/** The signature checks of one validation. Each pair is paid for once, however many paths hold it. */
export class Signatures {
  readonly #faults = new Map<string, Fault | undefined>();
  readonly #work: Work;

  constructor(work: Work) {
    this.#work = work;
  }

  faultOf(certificate: PathCertificate, issuer: PathCertificate): Fault | undefined {
    const refusedKey = keyFault(issuer);
    if (refusedKey) return refusedKey;
    const pair = certificate.id + keyIdOf(issuer);
    if (!this.#faults.has(pair)) {
      this.#work.spend('signatures');
      const fault = genuine.get(pair)
        ? undefined
        : signatureFault(certificate.signed, issuer, `the certificate of ${quoteSubject(certificate)}`);
      if (!fault) genuine.set(pair, true);
      this.#faults.set(pair, fault);
    }
    return this.#faults.get(pair);
  }
}
