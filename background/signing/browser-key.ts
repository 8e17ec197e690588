/** `signData` with a key that the browser operates: the window shows the data, and there is no PIN. */
import type {Bytes} from '../../core/encoding/bytes.ts';
import type {KeyInfo} from '../../core/messages/page/keys.ts';
import type {Prompt} from '../../core/messages/window.ts';
import {operate} from '../keys/operate.ts';
import {withWebCryptoErrors} from '../keys/webcrypto.ts';
import type {RequestContext} from '../page/request.ts';

export function awaitApproval(context: RequestContext, prompt: Prompt): Promise<void> {
  return context.dialogs.ask(context, prompt, (dialog) => dialog.approval());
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
