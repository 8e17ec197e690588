/** The mediator between pages, the person and the native host. Listeners are added at once, as a worker's must be. */
import browser from 'webextension-polyfill';
import {OWN_PORT} from '../core/messages/own/channel.ts';
import {CONSENT_PORT} from '../core/messages/window.ts';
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
