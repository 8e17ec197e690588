/** What the person waits for after the click on Sign, with the 9C key, which wants the PIN for each signature. */
import {randomBytes} from 'node:crypto';
import {writeFile} from 'node:fs/promises';
import {join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {waitFor, type Browser, type Tab} from '../../support/browser/index.ts';
import type {PivCard} from '../../support/card/piv-card.ts';
import {TEXT} from '../extensions.ts';
import {timePkcs11Tool} from '../programs.ts';
import {interleave, type Row} from '../row.ts';
import {nextWindow, NOW} from '../scene.ts';

const LEAST_COMMANDS = 7;
/** Lets the browser finish with a window that has closed, or with the typing in one. */
const REST_MS = 300;

async function sign(browser: Browser, tab: Tab, card: PivCard): Promise<{time: number; commands: number}> {
  await tab.evaluate(`void (globalThis.signed = crypto.signData('${TEXT}', {mediaType: 'text/plain', algorithm: 'RS256'})
    .then(() => ${NOW}))`);
  const window = await nextWindow(browser);
  await window.typePin(card.pin);
  await waitFor('Sign to be enabled', async () => (await window.control(/^Sign$/)).enabled);
  const clicked = window.evaluate<[], number>(
    `new Promise((resolve) => addEventListener('click', () => resolve(${NOW}), {capture: true}))`,
  );
  await sleep(REST_MS);
  const before = card.commands.length;
  await window.press(/^Sign$/);
  const time = (await tab.evaluate<[], number>('signed')) - (await clicked);
  await sleep(REST_MS);
  return {time, commands: card.commands.length - before};
}

export const row: Row = {
  async measure({card, rig, site, folder, launch}) {
    const browser = await launch();
    const tab = await browser.openTab(site.origin);
    const input = join(folder, 'digest');
    await writeFile(input, randomBytes(32));
    const signing = ['--sign', '--id', '02', '--mechanism', 'RSA-PKCS', '--pin', card.pin, '--input-file', input];
    const {ours, theirs} = await interleave(
      {rounds: 9},
      {ours: () => sign(browser, tab, card), theirs: () => timePkcs11Tool(rig, ...signing)},
    );
    return [
      {
        what: "click on Sign to the page's result",
        against: 'a cold `pkcs11-tool --sign`',
        unit: 'ms',
        ours: ours.map(({time}) => time),
        theirs,
        target: {ratio: 0.5},
      },
      {
        what: 'card commands after the click',
        against: 'the least through OpenSC',
        unit: 'commands',
        ours: ours.map(({commands}) => commands),
        theirs: [LEAST_COMMANDS],
        target: {most: 12},
      },
    ];
  },
};
