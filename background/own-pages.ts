import browser, {type Runtime} from 'webextension-polyfill';

/** Trust rule 2: whether a port comes from a page of the extension under `path`, and not from a content script. */
export function isOwnPage({sender}: Pick<Runtime.Port, 'sender'>, path = ''): boolean {
  return sender?.id === browser.runtime.id && !!sender.url?.startsWith(browser.runtime.getURL(path));
}
