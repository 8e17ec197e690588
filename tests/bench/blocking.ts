/** What a page that waits costs, and that it gets its answer: `npx tsx tests/bench/blocking.ts BROWSER SECONDS [csp]`. */
import {readdirSync, readFileSync} from 'node:fs';
import {setTimeout as sleep} from 'node:timers/promises';
import {launchBrowser, type BrowserKind} from '../support/browser/index.ts';
import {issue} from '../support/pki.ts';
import {html, startSite} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const TICKS_PER_SECOND = 100;
const [kind = 'chromium', seconds = '200', csp] = process.argv.slice(2);

function statOf(pid: string): {pid: string; parent: string; ticks: number}[] {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ');
    return [{pid, parent: fields[1]!, ticks: Number(fields[11]) + Number(fields[12])}];
  } catch {
    return [];
  }
}

/** The CPU time of each process below this one: the browser's and the host's. */
function ticksBelow(root: string, all = readdirSync('/proc').flatMap(statOf)): [string, number][] {
  const children = all.filter(({parent}) => parent === root);
  return children.flatMap(({pid, ticks}): [string, number][] => [[pid, ticks], ...ticksBelow(pid, all)]);
}

async function percentOfCore(duration: number): Promise<string> {
  const before = new Map(ticksBelow(String(process.pid)));
  await sleep(duration * 1000);
  const used = ticksBelow(String(process.pid)).map(([pid, ticks]) => ticks - (before.get(pid) ?? 0));
  const percent = (ticks: number): string => `${((100 * ticks) / TICKS_PER_SECOND / duration).toFixed(1)}%`;
  return `${percent(used.reduce((sum, ticks) => sum + ticks))} of a core, ${percent(Math.max(...used))} in one process`;
}

const [token, site] = await Promise.all([createSoftHsm([await issue({key: 'p256'})]), startSite()]);
site.add('/', html(''), csp ? {'Content-Security-Policy': "connect-src 'none'"} : {});
const browser = await launchBrowser(kind as BrowserKind, {env: token.env, letBackgroundIdle: true});
try {
  const tab = await browser.openTab(site.origin);
  for (const [method, duration] of [['signTextAsync', 20] as const, ['signText', Number(seconds)] as const]) {
    await tab.evaluate(
      `void setTimeout(async () => (document.body.textContent = await crypto.${method}('Hi', 'ask')))`,
    );
    const window = await browser.nextWindow();
    // tsx wraps the functions that the test support sends to a page in calls of this one.
    await window.evaluate('void (globalThis.__name = (fn) => fn)');
    await window.keys();
    await sleep(5000);
    console.log(`${method}, ${duration} s: ${await percentOfCore(duration)}`);
    await window.approve(token.pin);
    console.log(`returned ${(await tab.waitForText(/\S/)).slice(0, 20)}`);
    await tab.goto(site.origin);
  }
  console.log(`the server saw ${site.requests.map(({url}) => url.pathname).join(' ')}`);
} finally {
  await browser.close();
  token.remove();
  await site.close();
}
