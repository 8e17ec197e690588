/** `signData` with a key that the browser operates: the window shows the data, and there is no PIN. */
import {suits} from '../../core/algorithms/key-algorithms.ts';
import {normalizeAlgorithm} from '../../core/algorithms/normalize.ts';
import {toJwsAlgorithm} from '../../core/algorithms/signature.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import type {KeyInfo} from '../../core/messages/page/keys.ts';
import type {KeyChoiceParams} from '../../core/messages/page/signing.ts';
import type {Prompt} from '../../core/messages/window.ts';
import {operate} from '../keys/operate.ts';
import type {HeldKey} from '../keys/source.ts';
import {keyGone, visibleKeys} from '../keys/visible.ts';
import {withWebCryptoErrors} from '../keys/webcrypto.ts';
import type {RequestContext} from '../page/request.ts';

/** Only a card's key may be asked for by its thumbprint without a grant. */
const THUMBPRINT = /^[\w-]{43}$/;

/** The named key that a request gives, and those of its algorithms that the key is not bound against. */
export async function namedSigner(
  {key: ref, algorithm: requested}: KeyChoiceParams,
  context: RequestContext,
): Promise<{key: HeldKey; algorithms: string[]} | undefined> {
  if (!ref) return undefined;
  const names = requested.map((algorithm) => toJwsAlgorithm(algorithm).jwa);
  const keys = await visibleKeys(context, ref);
  if (keys.length === 0) {
    if (ref.name === undefined && THUMBPRINT.test(ref.id)) return undefined;
    throw keyGone();
  }
  for (const key of keys.filter(({info}) => info.usages.includes('sign'))) {
    const algorithms = names.filter((name) => suits(key.info, normalizeAlgorithm(name)));
    if (algorithms.length > 0) return {key, algorithms};
  }
  throw new CardsignError('key-mismatch', `The key cannot sign with ${names.join(' or ')}.`);
}

export function awaitApproval(context: RequestContext, prompt: Prompt): Promise<void> {
  return context.dialogs.ask(
    context,
    prompt,
    (dialog) =>
      new Promise((resolve, reject) => {
        dialog.onApproval = (): void => resolve();
        dialog.signal.addEventListener('abort', () => reject(dialog.signal.reason as Error));
      }),
  );
}

/** The key is looked up again, since it may have been deleted while the person read. */
export async function signInBrowser(
  context: RequestContext,
  key: KeyInfo,
  algorithm: string,
  data: Bytes,
): Promise<Bytes> {
  return (await withWebCryptoErrors(() => operate({method: 'sign', key, algorithm, data}, context))) as Bytes;
}
