import type {VNode} from 'preact';
import browser from 'webextension-polyfill';
import {WELCOME_PAGE} from '../../core/messages/own/channel.ts';
import {t} from '../i18n/messages.ts';
import {TEST_HASH} from '../welcome/errand.ts';

/** Firefox leaves the popup open over a new tab. */
async function leaveFor(opening: Promise<unknown>): Promise<void> {
  await opening;
  if (browser.extension.getViews({type: 'popup'}).includes(window)) window.close();
}

export function Actions(): VNode {
  const url = browser.runtime.getURL(WELCOME_PAGE) + TEST_HASH;
  return (
    <>
      <button type="button" class="button" onClick={() => void leaveFor(browser.tabs.create({url}))}>
        {t('testStart')}
      </button>
      <button type="button" class="button" onClick={() => void leaveFor(browser.runtime.openOptionsPage())}>
        {t('openSettings')}
      </button>
    </>
  );
}
