// Gathers every place in which a PIN could be left behind.
import {spawnSync} from 'node:child_process';
import {readdirSync, readFileSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {HOST_NAME} from '../../core/messages/host.ts';
import type {Browser, Tab} from './browser/index.ts';

const rootOf = (browser: Browser) => dirname(browser.profile.userDataDir);

/** Sends what the host and its modules print to `host.log` in the profile. Call it before the host starts. */
export function keepHostLog(browser: Browser): void {
  const root = rootOf(browser);
  for (const path of readdirSync(root, {recursive: true, encoding: 'utf8'})) {
    if (!path.endsWith(`${HOST_NAME}.sh`)) continue;
    const script = readFileSync(join(root, path), 'utf8');
    writeFileSync(join(root, path), script.replace('\n', `\nexec 2>>'${root}/host.log'\necho Host started >&2\n`));
  }
}

/** Gives a function that tells all that the page has been sent since. */
export async function overhear(tab: Tab): Promise<() => Promise<string>> {
  await tab.evaluate(`{
    globalThis.heard = [];
    const note = ({data}) => heard.push(JSON.stringify(data));
    addEventListener('message', note);
    globalThis.MessageChannel = class extends MessageChannel {
      constructor() {
        super();
        this.port1.addEventListener('message', note);
      }
    };
    null;
  }`);
  return () => tab.evaluate<[], string>('heard.join()');
}

/** Through the browser, which may compress what it writes, and keeps session storage in memory. */
export function extensionStorage(ownPage: Tab): Promise<string> {
  return ownPage.evaluate<[], string>(`(async () => {
    const settled = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const all = [await chrome.storage.session.get(null), await chrome.storage.local.get(null), {...localStorage}];
    for (const {name} of await indexedDB.databases()) {
      const database = await settled(indexedDB.open(name));
      all.push(await settled(database.transaction('records').objectStore('records').getAll()));
    }
    return JSON.stringify(all);
  })()`);
}

/** A pattern for the text as it is, in UTF-16, in hexadecimal, and in base64 at each alignment. */
export function spellingsOf(text: string): string {
  const inBase64 = [0, 1, 2].map((skipped) => btoa(text.slice(skipped)).slice(0, 8));
  return [text, [...text].join('\\x00'), Buffer.from(text).toString('hex'), ...inBase64].join('|');
}

/** Of all that the browser and the host have written: the profile, the home, Cardsign's folder and the logs. */
export function filesWith(browser: Browser, pattern: string): string {
  return spawnSync('grep', ['-rlaPs', pattern, rootOf(browser)], {encoding: 'utf8', env: {...process.env, LC_ALL: 'C'}})
    .stdout;
}
