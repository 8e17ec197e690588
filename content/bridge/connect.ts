import type {Browser, Runtime} from 'webextension-polyfill';
import {PAGE_PORTS} from '../../core/messages/channel.ts';

// Ports are alike in both browsers, so every page is spared the polyfill.
declare const chrome: Pick<Browser, 'runtime'>;

function hasForeignAncestor(): boolean {
  try {
    for (let frame: Window = window; frame !== frame.parent; frame = frame.parent) {
      if (frame.parent.origin !== origin) return true;
    }
    return false;
  } catch {
    return true;
  }
}

/** Throws once the extension has been updated, disabled or removed. */
export function connectToBackground(): Runtime.Port {
  const context = !isSecureContext ? 'insecure' : hasForeignAncestor() ? 'embedded' : 'plain';
  const port = chrome.runtime.connect({name: PAGE_PORTS[context]});
  // Chromium logs an error that nobody has read.
  port.onDisconnect.addListener(() => chrome.runtime.lastError);
  return port;
}
