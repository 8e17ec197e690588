/** The mediator between pages, the person and the native host. Listeners are added at once, as a worker's must be. */
import browser from 'webextension-polyfill';
import {CONSENT_PORT} from '../core/messages/window.ts';
import {servePage} from './page/serve.ts';
import {createServices} from './services.ts';

const services = createServices();

browser.runtime.onConnect.addListener((port) => {
  if (port.name.startsWith(CONSENT_PORT)) services.dialogs.attach(port);
  else servePage(port, services);
});

browser.windows.onRemoved.addListener((windowId) => services.dialogs.onWindowRemoved(windowId));
