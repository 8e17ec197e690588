import {VerificationError} from '../errors.ts';
import {PATH_LIMITS} from './limits.ts';

type Kind = keyof typeof PATH_LIMITS.work;

/** What one validation may still do. A few dozen certificates that certify each other make billions of paths. */
export class Work {
  readonly #left: Record<Kind, number> = {...PATH_LIMITS.work};

  spend(kind: Kind, amount = 1): void {
    this.#left[kind] -= amount;
    if (this.#left[kind] < 0) {
      const message = `No valid path was found within the limit of ${PATH_LIMITS.work[kind]} ${kind}.`;
      throw new VerificationError('path-too-complex', message);
    }
  }
}
