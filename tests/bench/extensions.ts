/** The extensions that are compared with the built one, and copies of that with instruments. */
import {cp, mkdir, readFile, writeFile} from 'node:fs/promises';
import {dirname, join} from 'node:path';
import {CONSENT_PAGE} from '../../core/messages/window.ts';
import type {Browser, BrowserKind} from '../support/browser/index.ts';
import {KINDS} from '../support/browser/kinds.ts';
import {DIST} from '../support/build.ts';
import {html} from '../support/site.ts';
import {NOW, type Scene} from './scene.ts';

export const TEXT = 'I order 40 reams of paper.';

/** When a window had drawn each thing. */
export interface Marks {
  shown: number;
  listed: number;
}

/** A driver reaches a window too late to see it fill, so a script of the window's own takes the times. */
const STOPWATCH = `
  globalThis.marks = {};
  const awaited = new Map([
    ['shown', () => document.body?.textContent.includes('${TEXT}')],
    ['listed', () => document.querySelector('[type=radio]')],
  ]);
  new MutationObserver(() => {
    for (const [name, isThere] of awaited) {
      if (!isThere()) continue;
      awaited.delete(name);
      requestAnimationFrame(() => scheduler.postTask(() => (marks[name] = ${NOW}), {priority: 'user-blocking'}));
    }
  }).observe(document, {subtree: true, childList: true, characterData: true});`;

/** Keeps a record of each port and message that a web page sends to the background. */
const COUNTER = `for (const event of [chrome.runtime.onConnect, chrome.runtime.onMessage]) {
  event.addListener((port, sender = port.sender) => {
    if (sender.url.startsWith('http')) void chrome.storage.session.set({['heard ' + crypto.randomUUID()]: true});
  });
}`;

const withStopwatch = (page: string): string => page.replace('</head>', '<script src="/stopwatch.js"></script></head>');

const builtFor = (kind: BrowserKind): string => join(DIST, KINDS[kind].distFolder);

async function writeAll(folder: string, files: Record<string, string>): Promise<void> {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), {recursive: true});
    await writeFile(join(folder, path), content);
  }
}

/** It has Cardsign's id, by which the drivers know an extension. */
async function emptyManifest(kind: BrowserKind, additions: object = {}): Promise<string> {
  const built = JSON.parse(await readFile(join(builtFor(kind), 'manifest.json'), 'utf8'));
  const {manifest_version, version, key, browser_specific_settings, background} = built;
  const identity = {name: 'Empty', manifest_version, version, key, browser_specific_settings};
  return JSON.stringify({...identity, background, ...additions});
}

const EXTENSIONS = {
  /** The built extension, with the stopwatch in its window. */
  async timed(kind: BrowserKind, folder: string): Promise<void> {
    await cp(builtFor(kind), folder, {recursive: true});
    const page = await readFile(join(folder, CONSENT_PAGE), 'utf8');
    await writeAll(folder, {'stopwatch.js': STOPWATCH, [CONSENT_PAGE]: withStopwatch(page)});
  },

  /** The built extension, with the counter in its background. */
  async counted(kind: BrowserKind, folder: string): Promise<void> {
    await cp(builtFor(kind), folder, {recursive: true});
    const background = await readFile(join(folder, 'background.js'), 'utf8');
    await writeAll(folder, {'background.js': `${background};${COUNTER}`, 'blank.html': html('')});
  },

  async empty(kind: BrowserKind, folder: string): Promise<void> {
    await writeAll(folder, {'manifest.json': await emptyManifest(kind), 'background.js': ''});
  },

  /** Opens a window of the same size, with one line of text, when a page dispatches `open-popup`. */
  async emptyPopup(kind: BrowserKind, folder: string): Promise<void> {
    const content_scripts = [{matches: ['http://*/*'], js: ['content.js'], run_at: 'document_start'}];
    const popup = `{url: '/${CONSENT_PAGE}', type: 'popup', focused: true, width: 520, height: 760}`;
    await writeAll(folder, {
      'manifest.json': await emptyManifest(kind, {content_scripts, host_permissions: ['http://*/*']}),
      'content.js': `addEventListener('open-popup', () => void chrome.runtime.sendMessage(0));`,
      'background.js': `chrome.runtime.onMessage.addListener(() => void chrome.windows.create(${popup}));`,
      'stopwatch.js': STOPWATCH,
      [CONSENT_PAGE]: withStopwatch(html(TEXT)),
    });
  },
};

export async function countMessages(counted: Browser): Promise<number> {
  const page = await counted.openExtensionPage('blank.html');
  const records = await page.evaluate<[], object>('chrome.storage.session.get(null)');
  return Object.keys(records).filter((key) => key.startsWith('heard ')).length;
}

export async function launchWith(scene: Scene, name: keyof typeof EXTENSIONS): Promise<Browser> {
  const extension = join(scene.folder, name);
  await EXTENSIONS[name](scene.kind, extension);
  return scene.launch({extension});
}
