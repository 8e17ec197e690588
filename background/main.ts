/** The mediator between pages, the person and the native host. Listeners are added at once, as a worker's must be. */
import browser from 'webextension-polyfill';
import {OWN_PORT} from '../core/messages/own/channel.ts';
import {CONSENT_PORT} from '../core/messages/window.ts';
import {leaveSites} from './keys/grants/store.ts';
import {endKeysOfTab} from './keys/lifetime.ts';
import {serveOwnPage} from './own/serve.ts';
import {servePage} from './page/serve.ts';
import {createServices} from './services.ts';
import {welcome} from './welcome.ts';

const services = createServices();

browser.runtime.onConnect.addListener((port) => {
  if (port.name.startsWith(CONSENT_PORT)) services.dialogs.attach(port);
  else if (port.name === OWN_PORT) serveOwnPage(port, services);
  else servePage(port, services);
});

browser.runtime.onInstalled.addListener((details) => void welcome(details));

browser.tabs.onRemoved.addListener((tabId) => services.dialogs.onTabRemoved(tabId));

// A visit, and what was granted for it, ends when its tab is closed or leaves the site.
browser.tabs.onRemoved.addListener((tabId) => void leaveSites(tabId));
browser.webNavigation.onCommitted.addListener(({tabId, frameId, url}) => {
  if (frameId === 0) void leaveSites(tabId, URL.parse(url)?.origin);
});
browser.tabs.onRemoved.addListener((tabId) => void endKeysOfTab(tabId));
