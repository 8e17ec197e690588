import browser from 'webextension-polyfill';
import {CardsignError} from '../../core/errors.ts';
import {LIMITS} from '../../core/limits.ts';
import {sessionBytesOf} from '../storage/records.ts';

/** Session storage is small. The throttle, the grants and other sites need it too, so no site may fill it. */
export async function checkMemoryLeft(scope: string): Promise<void> {
  const used = await browser.storage.session.getBytesInUse(null);
  if (used > LIMITS.keyMemoryBytes) {
    throw new CardsignError('too-large', 'The memory for temporary keys and the keys of private windows is full.');
  }
  if (used > LIMITS.keyMemoryBytesPerOrigin && (await sessionBytesOf(scope)) > LIMITS.keyMemoryBytesPerOrigin) {
    throw new CardsignError('too-large', "This origin's keys and their attributes have used up its share of memory.");
  }
}
