/** Time, memory and the longest pause of signDocument, by size. Not part of `npm test`: docs/documents.md says how to run it. */
import {randomBytes} from 'node:crypto';
import {readdirSync, readFileSync} from 'node:fs';
import {launchBrowser, type Browser} from '../support/browser/index.ts';
import type {BrowserKind} from '../support/browser/driver.ts';
import {issue} from '../support/pki.ts';
import {startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const MB = 1_000_000;
const CASES = {
  'cms-text': {make: text, options: {format: 'cms', mediaType: 'text/plain', detached: false}},
  'cms-pdf': {make: pdf, options: {format: 'cms', mediaType: 'application/pdf'}},
  pades: {make: pdf, options: {format: 'pades'}},
};

/** Notes the longest wait for a timer, which is how long a click would have gone unanswered. */
const WATCH_PAUSES = `{
  let last = performance.now();
  globalThis.pause = 0;
  setInterval(() => ((pause = Math.max(pause, performance.now() - last)), (last = performance.now())), 10);
}`;

function text(size: number): Buffer {
  return Buffer.alloc(size, 'One more line of the contract.\n');
}

/** One page for each megabyte, as in a scan. */
function pdf(size: number): Buffer {
  const pages = Array.from({length: size / MB}, (_, index) => 4 + 2 * index);
  const stream = (entries: string, data: string) => `<<${entries}/Length ${data.length}>>\nstream\n${data}\nendstream`;
  const image = '/Subtype/Image/Width 1000/Height 1000/ColorSpace/DeviceGray/BitsPerComponent 8';
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages.length}/Kids[${pages.map((page) => `${page} 0 R`).join(' ')}]>>`,
    stream('', '600 0 0 800 0 0 cm /Scan Do'),
    ...pages.flatMap((page) => [
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 3 0 R/Resources<</XObject<</Scan ${page + 1} 0 R>>>>>>`,
      stream(image, randomBytes(MB).toString('latin1')),
    ]),
  ];
  let body = '%PDF-1.7\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + trailer, 'latin1');
}

/** The anonymous and shared memory of all that this process has started: the browser and its host. */
function memoryBelow(pid: string): number {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => {
      const sizes = readFileSync(`/proc/${child}/status`, 'utf8').matchAll(/Rss(?:Anon|Shmem):\s+(\d+)/g);
      return [...sizes].reduce((bytes, [, kib]) => bytes + Number(kib) * 1024, sum + memoryBelow(child));
    }, 0);
  } catch {
    return 0;
  }
}

const [token, site] = await Promise.all([createSoftHsm([await issue({key: 'p256'})]), startSite()]);

async function measure(browser: Browser, content: Buffer, options: object) {
  site.add('/document', content);
  const tab = await browser.openTab(site.origin);
  await tab.evaluate(`fetch('/document').then(async (response) => void (globalThis.file = await response.blob()))`);
  await tab.evaluate(WATCH_PAUSES);
  const atRest = memoryBelow(String(process.pid));
  let peak = atRest;
  const sampler = setInterval(() => (peak = Math.max(peak, memoryBelow(String(process.pid)))), 50);

  const called = Date.now();
  const given = JSON.stringify({...options, algorithm: 'ES256'});
  await tab.evaluate(`void (globalThis.signed = crypto.signDocument(file, ${given}).then(() => Date.now()))`);
  const window = await browser.nextWindow();
  const opened = await window.evaluate<[], number>('Math.round(performance.timeOrigin)');
  await window.evaluate(WATCH_PAUSES);
  // tsx writes calls of this into the functions that the driver sends as source.
  await window.evaluate('void (globalThis.__name = (named) => named)');
  while (!(await window.control(/^Sign$/)).enabled) await new Promise((resolve) => setTimeout(resolve, 20));
  const armed = Date.now();
  await window.typePin(token.pin);
  const windowPause = await window.evaluate<[], number>('pause');
  const pressed = Date.now();
  await window.pressKey('Enter');
  const signed = await tab.evaluate<[], number>('signed');
  clearInterval(sampler);

  return {
    toWindow: opened - called,
    toArmed: armed - called,
    afterPin: signed - pressed,
    pagePause: Math.round(await tab.evaluate<[], number>('pause')),
    windowPause: Math.round(windowPause),
    megabytes: Math.round((peak - atRest) / MB),
    ownSha256: await tab.evaluate<[], number>(`(async (start) => {
      await crypto.subtle.digest('SHA-256', await file.arrayBuffer());
      return Date.now() - start;
    })(Date.now())`),
  };
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
for (const kind of (process.env.CARDSIGN_BROWSERS ?? 'chromium,firefox').split(',') as BrowserKind[]) {
  for (const name of names) {
    const {make, options} = CASES[name as keyof typeof CASES];
    for (const size of [10, 100]) {
      const browser = await launchBrowser(kind, {env: token.env});
      try {
        // The first window of a browser, and the start of the host, would drown what the size costs.
        await measure(browser, text(100), CASES['cms-text'].options);
        console.log(kind, name, `${size} MB`, JSON.stringify(await measure(browser, make(size * MB), options)));
      } finally {
        await browser.close();
      }
    }
  }
}
token.remove();
await site.close();
