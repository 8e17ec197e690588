/** A detached CMS signature over 100 MB of text, which is the kind of data that costs most to check and to show. */
import type {Browser, Tab} from '../../support/browser/index.ts';
import {waitFor} from '../../support/browser/wait.ts';
import {addedMemory} from '../memory.ts';
import {interleave, type Row} from '../row.ts';
import {nextWindow, NOW, type Scene} from '../scene.ts';

const MB = 1_000_000;
const SIZE = 100 * MB;

/** Notes when the text is on screen. */
const WATCH = `{
  const note = () => document.querySelector('.document-text') && (globalThis.shown ??= ${NOW});
  new MutationObserver(note).observe(document, {childList: true, subtree: true});
  note();
}`;

/** From the call to the text on screen, and from Enter to the result. */
async function sign({card}: Scene, browser: Browser, tab: Tab, data: string): Promise<number> {
  const called = await tab.evaluate<[], number>(`{
    const options = {format: 'cms', mediaType: 'text/plain', algorithm: 'RS256'};
    const called = ${NOW};
    globalThis.signed = crypto.signDocument(${data}, options).then(() => ${NOW});
    called;
  }`);
  const window = await nextWindow(browser);
  await window.evaluate(WATCH);
  const shown = await waitFor('the text', () => window.evaluate<[], number>('globalThis.shown'));
  await window.typePin(card.pin);
  await waitFor('Sign to be enabled', async () => (await window.control(/^Sign$/)).enabled);
  const pressed = await tab.evaluate<[], number>(NOW);
  await window.pressKey('Enter');
  return shown - called + (await tab.evaluate<[], number>('signed')) - pressed;
}

/** In a new browser, since memory that an earlier round has freed would hide what this one takes. */
async function round(scene: Scene): Promise<{time: number; memory: number; hash: number}> {
  const browser = await scene.launch();
  const tab = await browser.openTab(scene.site.origin);
  await tab.evaluate(`fetch('/document').then(async (response) => void (globalThis.file = await response.blob()))`);
  // The first window of a browser, and the start of the host, have rows of their own.
  await sign(scene, browser, tab, `'Hello'`);
  await browser.noWindows();
  let time = 0;
  const memory = await addedMemory(async () => (time = await sign(scene, browser, tab, 'file')));
  await browser.noWindows();
  const hash = await tab.evaluate<[], number>(`(async (start) => {
    await crypto.subtle.digest('SHA-256', await file.arrayBuffer());
    return performance.now() - start;
  })(performance.now())`);
  await browser.close();
  return {time, memory, hash};
}

export const row: Row = {
  async measure(scene) {
    scene.site.add('/document', Buffer.alloc(SIZE, 'One more line of the contract.\n'));
    const {rounds} = await interleave({rounds: 3, warmUps: 0}, {rounds: () => round(scene)});
    return [
      {
        what: "100 MB detached CMS, less the person's time",
        against: "the page's SHA-256 of the Blob",
        unit: 'ms',
        ours: rounds.map(({time}) => time),
        theirs: rounds.map(({hash}) => hash),
        target: {ratio: 3},
      },
      {
        what: 'memory added by that signature',
        against: 'the file',
        unit: 'MB',
        ours: rounds.map(({memory}) => memory / MB),
        theirs: [SIZE / MB],
        target: {ratio: 3},
      },
    ];
  },
};
