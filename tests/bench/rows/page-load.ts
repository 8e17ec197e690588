/** What the extension costs a page that never calls it. */
import {setTimeout as sleep} from 'node:timers/promises';
import {waitFor, type Tab} from '../../support/browser/index.ts';
import {injectedBytes} from '../../support/injected.ts';
import {hostProcesses} from '../../support/processes.ts';
import {html} from '../../support/site.ts';
import {countMessages, launchWith} from '../extensions.ts';
import {interleave, type Figure, type Row} from '../row.ts';

const REST_MS = 50;
const repeat = (count: number, part: (index: number) => string): string =>
  Array.from({length: count}, (_, index) => part(index)).join('\n');

const STYLE = repeat(500, (n) => `.part-${n} p {margin: ${n % 9}px; line-height: 1.${n % 7}}`);
const SCRIPT = repeat(
  500,
  (n) => `document.querySelector('.part-${n} a').addEventListener('click', () => alert(${n}));`,
);
const SENTENCES = 'The council met on Tuesday and agreed on the budget for the coming year. '.repeat(2);
const ARTICLE = `<link rel="stylesheet" href="/style.css">
  ${repeat(500, (n) => `<section class="part-${n}"><h2>Part ${n}</h2><p>${SENTENCES}<a href="#${n}">More</a></p></section>`)}
  <script src="/script.js"></script>`;

async function timeLoad(tab: Tab, url: string): Promise<number> {
  await sleep(REST_MS);
  await tab.goto(url);
  return waitFor('the load to end', () =>
    tab.evaluate<[], number>(`performance.getEntriesByType('navigation')[0].loadEventEnd`),
  );
}

export const row: Row = {
  async measure(scene) {
    const {site, kind} = scene;
    site.add('/article', html(ARTICLE));
    site.add('/style.css', STYLE, {'Content-Type': 'text/css'});
    site.add('/script.js', SCRIPT, {'Content-Type': 'text/javascript'});
    const [cardsign, empty] = [await launchWith(scene, 'counted'), await launchWith(scene, 'empty')];
    const [tab, emptyTab] = [await cardsign.openTab(site.origin), await empty.openTab(site.origin)];

    async function compare(what: string, path: string, rounds: number): Promise<Figure> {
      const samples = await interleave(
        {rounds, warmUps: 3},
        {ours: () => timeLoad(tab, site.origin + path), theirs: () => timeLoad(emptyTab, site.origin + path)},
      );
      return {what, against: 'the same with an empty extension', unit: 'ms', ...samples};
    }

    const count = (what: string, unit: Figure['unit'], found: number, most: number): Figure => ({
      what,
      against: '',
      unit,
      ours: [found],
      theirs: [],
      target: {most},
    });
    return [
      {...(await compare('load of an article that never calls Cardsign', '/article', 41)), target: {ratio: 1.05}},
      await compare('load of a page of one line', '/', 21),
      count('scripts injected', 'KB', injectedBytes(kind) / 1000, 30),
      count('sent to the background by those loads', 'messages', await countMessages(cardsign), 0),
      count('hosts started by those loads', 'processes', hostProcesses(cardsign.env.CARDSIGN_HOME!).length, 0),
    ];
  },
};
