/** The one-way step from a master secret to an origin's key. Servers repeat it, so it can never change. */
import {CardsignError} from '../../core/errors.ts';
import {matchesPattern} from '../../core/keys/pattern.ts';
import type {DerivedSecret, DeriveSecretsParams} from '../../core/messages/host.ts';
import {isSecretAlgorithm, SECRET_ALGORITHMS} from '../../core/secrets/algorithms.ts';

const UID_BITS = 128;
const NUL = Buffer.of(0);

/** A MAC under the master secret, which a token can compute without giving the secret up. */
type Prf = (input: Buffer) => Buffer;

export interface MasterSecret {
  name: string;
  algorithms: string[];
  prf: Prf;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** The KDF in counter mode of NIST SP 800-108. */
function kdf(prf: Prf, purpose: string, context: Buffer, bits: number): Buffer {
  const fixed = Buffer.concat([Buffer.from(`cardsign/v1/${purpose}`), NUL, context, uint32(bits)]);
  let output = Buffer.alloc(0);
  for (let counter = 1; output.length * 8 < bits; counter++) {
    const block = prf(Buffer.concat([uint32(counter), fixed]));
    if (block.length === 0) throw new CardsignError('card-failed', 'The token gave an empty MAC.');
    output = Buffer.concat([output, block]);
  }
  return output.subarray(0, bits / 8);
}

/** The origin's key and uid from each master that is wanted, for the first of its algorithms that is. */
export function deriveWanted(masters: MasterSecret[], {origin, wanted}: DeriveSecretsParams): DerivedSecret[] {
  return masters.flatMap(({name, algorithms, prf}) => {
    const accepted = wanted.filter((one) => matchesPattern(one.name, name)).flatMap((one) => one.algorithms);
    const algorithm = algorithms.filter(isSecretAlgorithm).find((one) => accepted.includes(one));
    if (!algorithm) return [];
    if (masters.filter((other) => other.name === name).length > 1) {
      throw new CardsignError('card-failed', `Several secrets on the token are named "${name}".`);
    }
    const context = Buffer.concat([Buffer.from(name), NUL, Buffer.from(origin)]);
    const key = kdf(prf, algorithm, context, SECRET_ALGORITHMS[algorithm].bits).toString('base64');
    return {name, algorithm, key, uid: kdf(prf, 'uid', context, UID_BITS).toString('hex')};
  });
}
