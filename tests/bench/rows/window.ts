/** From the page's call to a window that shows the data, and then the certificates. The host is cold each time. */
import {setTimeout as sleep} from 'node:timers/promises';
import {waitFor, type Browser, type Tab} from '../../support/browser/index.ts';
import {hostProcesses} from '../../support/processes.ts';
import {launchWith, TEXT, type Marks} from '../extensions.ts';
import {timePkcs11Tool, timeProgram} from '../programs.ts';
import {interleave, type Row} from '../row.ts';
import {nextWindow, NOW} from '../scene.ts';
import {median} from '../table.ts';

/** The driver keeps away from a window that is filling, and each side starts on a browser at rest. */
const REST_MS = 500;
const SIGN = `crypto.signData('${TEXT}', {mediaType: 'text/plain', algorithm: 'RS256'}).catch(() => {})`;

async function timeWindow(browser: Browser, tab: Tab, call: string, awaited: (keyof Marks)[]): Promise<Marks> {
  const called = await tab.evaluate<[], number>(`((now) => (${call}, now))(${NOW})`);
  await sleep(REST_MS);
  const window = await nextWindow(browser);
  const {shown, listed} = await waitFor('the window to fill', async () => {
    const marks = await window.evaluate<[], Marks>('marks');
    return awaited.every((name) => name in marks) && marks;
  });
  await window.close();
  return {shown: shown - called, listed: listed - called};
}

async function stopHost({env}: Browser): Promise<void> {
  const running = (): {pid: number; commandLine: string}[] => hostProcesses(env.CARDSIGN_HOME!);
  for (const {pid} of running().filter(({commandLine}) => commandLine.includes('/host.js'))) process.kill(pid);
  await waitFor('the host to end', () => running().length === 0);
}

export const row: Row = {
  async measure(scene) {
    const [cardsign, empty] = [await launchWith(scene, 'timed'), await launchWith(scene, 'emptyPopup')];
    const [tab, emptyTab] = [await cardsign.openTab(scene.site.origin), await empty.openTab(scene.site.origin)];
    const {ours, popup, programs} = await interleave(
      {rounds: 9},
      {
        async ours() {
          // A site whose windows are closed again and again is made to wait.
          await tab.goto(scene.site.freshOrigin());
          await sleep(REST_MS);
          const marks = await timeWindow(cardsign, tab, SIGN, ['shown', 'listed']);
          await sleep(REST_MS);
          await stopHost(cardsign);
          return marks;
        },
        programs: async () =>
          (await timeProgram(process.execPath, ['-e', '0'])) + (await timePkcs11Tool(scene.rig, '-O')),
        async popup() {
          await emptyTab.goto(scene.site.freshOrigin());
          await sleep(REST_MS);
          return (await timeWindow(empty, emptyTab, `dispatchEvent(new Event('open-popup'))`, ['shown'])).shown;
        },
      },
    );
    const emptyPopup = {against: 'an empty extension popup', theirs: popup};
    const coldPrograms = {against: '`node -e 0` plus `pkcs11-tool -O`', theirs: programs};
    const common = {unit: 'ms', target: {ratio: 1.5}} as const;
    return [
      {what: 'call to data on screen', ours: ours.map(({shown}) => shown), ...emptyPopup, ...common},
      {
        what: 'call to certificates listed, host cold',
        ours: ours.map(({listed}) => listed),
        ...(median(popup) > median(programs) ? emptyPopup : coldPrograms),
        ...common,
      },
    ];
  },
};
