import browser from 'webextension-polyfill';
import {CardsignError} from '../../core/errors.ts';
import {LIMITS} from '../../core/limits.ts';

/** Session storage is small, and the throttle and the grants need it too: sites must not be able to fill it. */
export async function checkMemoryLeft(): Promise<void> {
  if ((await browser.storage.session.getBytesInUse(null)) > LIMITS.keyMemoryBytes) {
    throw new CardsignError('too-large', 'The memory for temporary keys and the keys of private windows is full.');
  }
}
