import {suits} from '../../core/algorithms/key-algorithms.ts';
import {normalizeAlgorithm} from '../../core/algorithms/normalize.ts';
import {toJwsAlgorithm} from '../../core/algorithms/signature.ts';
import {CardsignError} from '../../core/errors.ts';
import {isThumbprint} from '../../core/keys/public-key.ts';
import type {KeyInfo} from '../../core/messages/page/keys.ts';
import type {KeyChoiceParams} from '../../core/messages/page/signing.ts';
import {findGrant} from '../keys/grants/store.ts';
import {whileGranted} from '../keys/grants/while-granted.ts';
import type {HeldKey} from '../keys/source.ts';
import {keyGone, visibleKeys} from '../keys/visible.ts';
import type {RequestContext} from '../page/request.ts';

/** The named key that a request gives, and those of its algorithms that the key is not bound against. */
async function namedSigner(
  {key: ref, algorithm: requested}: KeyChoiceParams,
  context: RequestContext,
): Promise<{key: HeldKey; algorithms: [string, ...string[]]} | undefined> {
  if (!ref) return undefined;
  const names = requested.map((algorithm) => toJwsAlgorithm(algorithm).jwa);
  const keys = await visibleKeys(context, ref);
  if (keys.length === 0) {
    // Only a card's key may be asked for by its thumbprint without a grant.
    if (ref.name === undefined && isThumbprint(ref.id)) return undefined;
    throw keyGone();
  }
  for (const key of keys.filter(({info}) => info.usages.includes('sign'))) {
    const [first, ...others] = names.filter((name) => suits(key.info, normalizeAlgorithm(name)));
    if (first) return {key, algorithms: [first, ...others]};
  }
  throw new CardsignError('key-mismatch', `The key cannot sign with ${names.join(' or ')}.`);
}

export interface SigningWays<Result> {
  /** `choice` keeps only the algorithms that a named key can do. */
  withCard(choice: KeyChoiceParams, context: RequestContext): Promise<Result>;
  /** With a key that the browser operates, which has no certificate. */
  inBrowser(key: KeyInfo, jwa: string, context: RequestContext): Promise<Result>;
}

/** Signs in the way that the request's `key` calls for. A granted key signs only while its grant lasts. */
export async function signByKey<Result>(
  choice: KeyChoiceParams,
  context: RequestContext,
  ways: SigningWays<Result>,
): Promise<Result> {
  const signer = await namedSigner(choice, context);
  if (!signer) return ways.withCard(choice, context);

  const {key, algorithms} = signer;
  const sign = (use: RequestContext): Promise<Result> =>
    'open' in key.material
      ? ways.inBrowser(key.info, algorithms[0], use)
      : ways.withCard({...choice, algorithm: algorithms}, use);
  const grant = key.isOwn ? undefined : await findGrant(context.caller, key.info.id);
  return grant ? whileGranted(context, grant.id, sign) : sign(context);
}
