import browser from 'webextension-polyfill';
import {isPrivateScope} from '../page/caller.ts';
import {endSiteKeys} from './site/store.ts';
import {forgetPrivateKeyState} from './state.ts';

/** Temporary keys end with their tab, and all that private windows made ends with the last of them. */
export async function endKeysOfTab(closedTabId: number): Promise<void> {
  await endSiteKeys(({tabId}) => tabId === closedTabId);
  const tabs = await browser.tabs.query({});
  if (tabs.some(({id, incognito}) => incognito && id !== closedTabId)) return;
  await endSiteKeys((_key, scope) => isPrivateScope(scope));
  await forgetPrivateKeyState();
}
