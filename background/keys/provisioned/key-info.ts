import type {KeyInfo} from '../../../core/messages/page/keys.ts';
import {SECRET_ALGORITHMS, type SecretAlgorithm} from '../../../core/secrets/algorithms.ts';

/** A secret's name is also its id, which a site can so know beforehand. */
export function describeSecret(name: string, secretAlgorithm: SecretAlgorithm, temporary: boolean): KeyInfo {
  const {algorithm, usages} = SECRET_ALGORITHMS[secretAlgorithm];
  return {
    id: name,
    name,
    type: 'secret',
    algorithm,
    extractable: false,
    usages: [...usages],
    temporary,
    certificates: [],
  };
}
