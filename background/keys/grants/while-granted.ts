import type {RequestContext} from '../../page/request.ts';
import {findGrant, grantRevoked, onGrantsChanged} from './store.ts';

/** Runs a use of a granted key. Revoking the key fires the context's signal, which closes its window and stops the card. */
export async function whileGranted<Result>(
  context: RequestContext,
  keyId: string,
  use: (context: RequestContext) => Promise<Result>,
): Promise<Result> {
  const revocation = new AbortController();
  const watching = new AbortController();
  async function check(): Promise<void> {
    if (!(await findGrant(context.caller, keyId).catch(() => undefined))) revocation.abort(grantRevoked());
  }

  onGrantsChanged(() => void check(), watching.signal);
  try {
    await check();
    revocation.signal.throwIfAborted();
    const result = await use({...context, signal: AbortSignal.any([context.signal, revocation.signal])});
    await check();
    revocation.signal.throwIfAborted();
    return result;
  } finally {
    watching.abort();
  }
}
