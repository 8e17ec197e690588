/**
 * Chromium gives no policy until its start has ended, and that takes a visible page that has loaded and is idle.
 * A page that waits is never idle. Where it is the only one, a small window of our own ends the deadlock.
 */
import browser from 'webextension-polyfill';
import {loadPolicy} from '../../sites/policy.ts';

const PATIENCE_MS = 1000;
const NOTICE = {url: 'starting/index.html', type: 'popup', focused: true, width: 440, height: 230} as const;

async function showNotice(ended: Promise<unknown>, onDismissed: () => void): Promise<void> {
  const {id} = await browser.windows.create(NOTICE);
  if (id === undefined) return;
  const onRemoved = (removedId: number): void => {
    if (removedId === id) onDismissed();
  };
  browser.windows.onRemoved.addListener(onRemoved);
  await ended;
  browser.windows.onRemoved.removeListener(onRemoved);
  // The person may have closed it.
  await browser.windows.remove(id).catch(() => undefined);
}

/** If the policy is late, shows a notice until it comes or the page has `left`. */
export function hastenPolicy(left: Promise<unknown>, onDismissed: () => void): void {
  const ended = Promise.race([Promise.allSettled([loadPolicy()]), left]);
  const timer = setTimeout(() => void showNotice(ended, onDismissed).catch(console.error), PATIENCE_MS);
  void ended.then(() => clearTimeout(timer));
}
