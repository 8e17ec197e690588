/** A batch beside as many bare signatures by the host. Not part of `npm test`: docs/batch.md says how to run it. */
import {randomBytes} from 'node:crypto';
import {samplePdf} from '../../demo/site/sample-pdf.js';
import type {BrowserKind} from '../support/browser/driver.ts';
import {launchBrowser, type Browser} from '../support/browser/index.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {HostClient} from '../support/host-client.ts';
import {pivCredentials} from '../support/pki.ts';
import {startSite} from '../support/site.ts';

const COUNT = 100;
const READING_MS = 3000;
const CASES = {
  jws: {format: 'jws', mediaType: 'text/plain'},
  cms: {format: 'cms', mediaType: 'text/plain'},
  pades: {format: 'pades'},
  stamped: {format: 'pades', appearance: {page: 1, rect: [72, 72, 200, 60]}},
};

const [card, rig, site] = await Promise.all([
  pivCredentials().then((keys) => new PivCard(keys)),
  startCardRig(),
  startSite(),
]);
await rig.insert(card);
site.add('/document', Buffer.from(await samplePdf().arrayBuffer()));

async function bare(): Promise<number> {
  const host = new HostClient(rig.env);
  const [token] = (await host.inventory(({tokens}) => tokens.length > 0)).tokens;
  const {publicKey} = token.keys.find(({role}) => role === 'signature')!;
  const input = {scheme: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256', data: randomBytes(32).toString('base64')};
  const start = Date.now();
  await host.sign({
    token: token.id,
    publicKey,
    pin: card.pin,
    confirmedLastTry: false,
    inputs: Array(COUNT).fill(input),
  });
  const time = Date.now() - start;
  await host.close();
  return time;
}

async function measure(browser: Browser, options: object) {
  const tab = await browser.openTab(site.freshOrigin());
  await tab.evaluate(`fetch('/document').then(async (response) => void (globalThis.file = await response.blob()))`);
  const called = Date.now();
  await tab.evaluate(`{
    const options = ${JSON.stringify({...options, algorithm: 'RS256'})};
    const items = Array.from({length: ${COUNT}}, (_, index) => ({data: options.mediaType ? 'Receipt ' + index : file}));
    void (globalThis.signed = crypto.signBatch(items, options).then(() => Date.now()));
  }`);
  const window = await browser.nextWindow();
  const toWindow = Date.now() - called;
  await window.control(/^PIN$/);
  await window.type(card.pin);
  await new Promise((resolve) => setTimeout(resolve, READING_MS));
  const pressed = Date.now();
  await window.pressKey('Enter');
  return {toWindow, afterPin: (await tab.evaluate<[], number>('signed')) - pressed};
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
for (const kind of (process.env.CARDSIGN_BROWSERS ?? 'chromium,firefox').split(',') as BrowserKind[]) {
  console.log('bare', await bare());
  const browser = await launchBrowser(kind, {env: rig.env});
  try {
    for (const name of names) console.log(kind, name, await measure(browser, CASES[name as keyof typeof CASES]));
  } finally {
    await browser.close();
  }
}
await Promise.all([rig.stop(), site.close()]);
