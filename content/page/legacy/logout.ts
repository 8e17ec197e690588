import {toFailure} from '../../../core/errors.ts';
import type {Logout} from '../../../core/messages/page/card-events.ts';
import {call} from '../call.ts';
import {callBlocking} from './blocking.ts';

export async function logoutAsync(): Promise<void> {
  try {
    await call<Logout>('logout', {});
  } catch (error) {
    console.error(`Cardsign: crypto.logout: ${toFailure(error).message}`);
  }
}

/** Blocks, so that the page's next request finds the origin free. Where it cannot, as in `unload`, it still logs out. */
export function logout(): void {
  try {
    callBlocking('logout', {});
  } catch {
    void logoutAsync();
  }
}
