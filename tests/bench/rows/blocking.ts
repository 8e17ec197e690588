/** What a page that is blocked in `signText` costs while the person reads. */
import {readdirSync, readFileSync} from 'node:fs';
import {setTimeout as sleep} from 'node:timers/promises';
import {interleave, type Row} from '../row.ts';
import {nextWindow} from '../scene.ts';

const TICKS_PER_SECOND = 100;
const SETTLING_MS = 3000;
const SECONDS = 5;

function statOf(pid: string): {pid: string; parent: string; ticks: number}[] {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ');
    return [{pid, parent: fields[1]!, ticks: Number(fields[11]) + Number(fields[12])}];
  } catch {
    return [];
  }
}

/** The CPU time of each process below this one: the browser's, the host's and the rig's. */
function ticksBelow(root: string, all = readdirSync('/proc').flatMap(statOf)): [string, number][] {
  const children = all.filter(({parent}) => parent === root);
  return children.flatMap(({pid, ticks}): [string, number][] => [[pid, ticks], ...ticksBelow(pid, all)]);
}

async function percentOfCore(): Promise<number> {
  const before = new Map(ticksBelow(String(process.pid)));
  await sleep(SECONDS * 1000);
  const used = ticksBelow(String(process.pid)).reduce((sum, [pid, ticks]) => sum + ticks - (before.get(pid) ?? 0), 0);
  return (100 * used) / TICKS_PER_SECOND / SECONDS;
}

export const row: Row = {
  onlyByName: true,
  async measure({card, site, launch}) {
    const browser = await launch({letBackgroundIdle: true});
    const tab = await browser.openTab(site.origin);
    // The browser's own start is not measured.
    await tab.evaluate('crypto.getSigningStatus()');

    async function wait(method: string): Promise<number> {
      await tab.goto(site.origin);
      await tab.evaluate(
        `void setTimeout(async () => (document.body.textContent = await crypto.${method}('Hi', 'ask')))`,
      );
      const window = await nextWindow(browser);
      await window.keys();
      await sleep(SETTLING_MS);
      const percent = await percentOfCore();
      await window.approve(card.pin);
      await tab.waitForText(/^MI/);
      return percent;
    }

    const samples = await interleave(
      {rounds: 3, warmUps: 0},
      {ours: () => wait('signText'), theirs: () => wait('signTextAsync')},
    );
    return [{what: 'share of a core while `signText` waits', against: '`signTextAsync`', unit: '%', ...samples}];
  },
};
