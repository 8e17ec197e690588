import browser from 'webextension-polyfill';
import {CONSENT_PORT, PING_INTERVAL_MS, type WindowAction, type WindowUpdate} from '../../core/messages/window.ts';

/** Firefox does not let a script close every window, but an extension may always close its own tab. */
async function closeWindow(): Promise<void> {
  window.close();
  const tab = await browser.tabs.getCurrent();
  if (tab.id !== undefined) await browser.tabs.remove(tab.id);
}

/** Returns the function that answers. The window closes with the port, since nobody would hear its answer. */
export function connectToBackground(onUpdate: (update: WindowUpdate) => void): (action: WindowAction) => void {
  const port = browser.runtime.connect({name: CONSENT_PORT + location.hash.slice(1)});
  const send = (action: WindowAction): void => port.postMessage(action);
  const pinger = setInterval(() => send({type: 'ping'}), PING_INTERVAL_MS);
  port.onMessage.addListener((update) => onUpdate(update as WindowUpdate));
  port.onDisconnect.addListener(() => {
    clearInterval(pinger);
    void closeWindow();
  });
  return send;
}
