/** `cardsign demo`: the example site, in a throwaway browser profile that has the extension and a test credential. */
import {once} from 'node:events';
import {readFileSync} from 'node:fs';
import {Command, Option} from 'commander';
import type {Browser, Page} from 'puppeteer-core';
import {createAuthority} from './authority.ts';
import {BROWSER_NAMES} from './browser/catalog.ts';
import {findBrowser} from './browser/find.ts';
import {launchBrowser} from './browser/launch.ts';
import {signUnattended} from './browser/unattended.ts';
import {createTestCredential, TEST_HOLDER, TEST_PIN} from './credential.ts';
import {importCredential, registerHost} from './host.ts';
import {createProfile, removeProfile} from './profile.ts';
import {serveSite} from './server/serve.ts';

interface Options {
  browser?: string;
  headless?: boolean;
  trust?: string[];
}

function hasDisplay(): boolean {
  if (process.platform === 'win32' || process.platform === 'darwin') return true;
  return [process.env.DISPLAY, process.env.WAYLAND_DISPLAY].some(Boolean);
}

async function signAndReport(browser: Browser, page: Page): Promise<void> {
  console.log(`Signing through the consent window as "${TEST_HOLDER}".`);
  const {jws, header, verdict} = await signUnattended(browser, page);
  console.log(`\nJWS:\n${jws}\n\nProtected header:\n${header}\n\n${verdict}`);
}

async function waitForPerson(browser: Browser): Promise<void> {
  console.log(`The PIN of "${TEST_HOLDER}" is ${TEST_PIN}. Never type it for a real card.`);
  console.log('Close the browser or press Ctrl-C to finish.');
  await new Promise((resolve) => browser.once('disconnected', resolve));
}

async function runDemo(options: Options, signal: AbortSignal): Promise<void> {
  const interrupted = once(signal, 'abort');
  const headless = options.headless ?? !hasDisplay();
  const found = findBrowser(options.browser);
  const ownAnchors = (options.trust ?? []).map((file) => readFileSync(file));
  const authority = createAuthority();
  const credential = createTestCredential(authority);
  const undo: (() => void | Promise<void>)[] = [];
  try {
    const profile = await createProfile({realCards: !headless});
    undo.push(() => removeProfile(profile));
    importCredential(profile, credential);
    undo.push(registerHost(profile, found));
    const site = await serveSite(ownAnchors, authority);
    undo.push(site.close);
    signal.throwIfAborted();

    console.log(`Opening ${site.origin} in ${found.title}${headless ? ', headless' : ''}, with a throwaway profile.`);
    const {browser, page, close} = await launchBrowser(found, profile, headless);
    undo.push(close);
    await page.goto(headless ? `${site.origin}/sign` : site.origin);
    await Promise.race([headless ? signAndReport(browser, page) : waitForPerson(browser), interrupted]);
  } finally {
    for (const step of undo.reverse()) await step();
  }
}

const options = new Command('cardsign demo')
  .description('Opens the example site in a throwaway browser profile, with a test credential.')
  .addOption(new Option('--browser <name>', 'the browser to use (default: the first found)').choices(BROWSER_NAMES))
  .option('--headless', 'sign once with the test credential and print the result (default with no display)')
  .option('--trust <files...>', 'CA certificates that the server trusts besides its test CA, for your own card')
  .addHelpText('after', '\nCARDSIGN_BROWSER gives the path of a browser that is not found by itself.')
  .parse()
  .opts<Options>();

const interruption = new AbortController();
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interruption.abort());

try {
  await runDemo(options, interruption.signal);
} catch (error) {
  if (!interruption.signal.aborted)
    console.error(`cardsign demo: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
// The shell's code for an interrupted program. Exiting also ends whatever still waits on the closed browser.
if (interruption.signal.aborted) process.exit(130);
