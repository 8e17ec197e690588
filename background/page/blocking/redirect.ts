/** Chromium: the bridge polls its marker, and a session rule redirects that to a `data:` URL with what there is to say. */
import browser, {type Runtime} from 'webextension-polyfill';
import {polledMarkerUrl, type PageReply} from '../../../core/messages/channel.ts';
import type {Blocked} from './blocked.ts';
import {hastenPolicy} from './starting.ts';

const HEARTBEAT_MS = 2000;
/** Chromium's limit for any URL. */
const LONGEST_URL = 2 * 1024 * 1024;
const TOO_LARGE: PageReply = {
  type: 'error',
  error: {reason: 'blocking-impossible', message: 'The answer is too large for a page that waits.'},
};
const DISMISSED: PageReply = {
  type: 'error',
  error: {reason: 'window-closed', message: 'The person closed the window.'},
};

function toDataUrl(value: PageReply | number): string {
  const url = `data:,${encodeURIComponent(JSON.stringify(value))}`;
  return url.length > LONGEST_URL ? toDataUrl(TOO_LARGE) : url;
}

/** The session rules of the pages that wait. */
export class Redirects {
  #lastId = 0;
  #changes: Promise<unknown>;

  /** Rules outlive a background that is stopped. Removing them tells their pages that no reply will come. */
  constructor() {
    this.#changes = browser.declarativeNetRequest
      .getSessionRules()
      .then((rules) => browser.declarativeNetRequest.updateSessionRules({removeRuleIds: rules.map(({id}) => id)}))
      .catch(console.error);
  }

  serve(port: Runtime.Port, {origin, tabId, marker}: Blocked): (reply: PageReply) => void {
    const id = ++this.#lastId;
    const condition = {urlFilter: `|${polledMarkerUrl(origin, marker)}|`, tabIds: [tabId]};
    const say = (value: PageReply | number): void =>
      this.#replace(id, [{id, condition, action: {type: 'redirect', redirect: {url: toDataUrl(value)}}}]);

    let beats = 0;
    say(beats);
    const heart = setInterval(() => say(++beats), HEARTBEAT_MS);
    const reply = (message: PageReply): void => {
      clearInterval(heart);
      say(message);
    };
    const left = new Promise((resolve) => port.onDisconnect.addListener(resolve));
    void left.then(() => {
      clearInterval(heart);
      this.#replace(id, []);
    });
    hastenPolicy(left, () => reply(DISMISSED));
    return reply;
  }

  /** In order, so that no heartbeat overtakes a reply. */
  #replace(id: number, addRules: browser.DeclarativeNetRequest.Rule[]): void {
    this.#changes = this.#changes
      .then(() => browser.declarativeNetRequest.updateSessionRules({removeRuleIds: [id], addRules}))
      .catch(console.error);
  }
}
