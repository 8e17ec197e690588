/** Batches of 100, from the PIN to the page's results, beside as many bare signatures. */
import {execFile} from 'node:child_process';
import {join} from 'node:path';
import {setTimeout} from 'node:timers/promises';
import {promisify} from 'node:util';
import {samplePdf} from '../../demo/site/sample-pdf.js';
import type {Browser} from '../support/browser/index.ts';
import {interleave, type Figure} from './row.ts';
import {nextWindow, NOW, type Scene} from './scene.ts';

const COUNT = 100;

interface Batches {
  /** The options of each kind of batch, by its name. One without a media type signs PDFs. */
  kinds: Record<string, object>;
  rounds: number;
  readingMs: number;
}

async function bare({card, rig}: Scene): Promise<number> {
  const program = [...process.execArgv, join(import.meta.dirname, 'bare-signatures.ts'), String(COUNT)];
  const env = {...process.env, ...rig.env, VIRTUAL_CARD_PIN: card.pin};
  return Number((await promisify(execFile)(process.execPath, program, {env})).stdout);
}

async function batch({card, site}: Scene, browser: Browser, options: object, readingMs: number): Promise<number> {
  const tab = await browser.openTab(site.freshOrigin());
  await tab.evaluate(`fetch('/document').then((response) => response.blob()).then((pdf) => {
    const options = ${JSON.stringify({...options, algorithm: 'RS256'})};
    const items = Array.from({length: ${COUNT}}, (_, index) => ({data: options.mediaType ? 'Receipt ' + index : pdf}));
    globalThis.signed = crypto.signBatch(items, options).then(() => ${NOW});
  })`);
  const window = await nextWindow(browser);
  await window.typePin(card.pin);
  await window.evaluate(`addEventListener('keydown', () => (localStorage.pressed = ${NOW}), true)`);
  await setTimeout(readingMs);
  await window.pressKey('Enter');
  const signed = await tab.evaluate<[], number>('signed');
  // The window has gone, but any page of the extension has its storage.
  const own = await browser.openExtensionPage('icons/icon.svg');
  const pressed = Number(await own.evaluate<[], string>('localStorage.pressed'));
  await Promise.all([tab.close(), own.close()]);
  return signed - pressed;
}

export async function measureBatches(scene: Scene, {kinds, rounds, readingMs}: Batches): Promise<Figure[]> {
  scene.site.add('/document', Buffer.from(await samplePdf().arrayBuffer()));
  const browser = await scene.launch();
  const sides = Object.entries(kinds).map(([name, options]) => [name, () => batch(scene, browser, options, readingMs)]);
  const samples = await interleave<Record<string, () => Promise<number>>>(
    {rounds},
    {bare: () => bare(scene), ...Object.fromEntries(sides)},
  );
  return Object.keys(kinds).map((name) => ({
    what: `a batch of ${COUNT} ${name}`,
    against: `${COUNT} bare PKCS#11 signatures`,
    unit: 'ms',
    ours: samples[name]!,
    theirs: samples.bare!,
    target: {ratio: 1.3},
  }));
}
