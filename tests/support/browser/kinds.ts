import {existsSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import {describe, test} from 'vitest';
import {launchIdlingChromium} from './chromium-idling.ts';
import {launchChromium} from './chromium.ts';
import type {BrowserKind, Driver, DriverOptions} from './driver.ts';
import {launchFirefox} from './firefox.ts';

interface Kind {
  commands: string[];
  /** The variable that names the executable where it is not on the PATH. */
  variable: string;
  distFolder: string;
  installArguments(userDataDir: string): string[];
  launch(options: DriverOptions): Promise<Driver>;
}

export const KINDS: Record<BrowserKind, Kind> = {
  chromium: {
    commands: ['chromium', 'chromium-browser'],
    variable: 'CARDSIGN_CHROMIUM',
    distFolder: 'chrome',
    installArguments: (userDataDir) => ['--browser', 'chromium', '--user-data-dir', userDataDir],
    launch: (options) => (options.letBackgroundIdle ? launchIdlingChromium : launchChromium)(options),
  },
  firefox: {
    commands: ['firefox-esr', 'firefox'],
    variable: 'CARDSIGN_FIREFOX',
    distFolder: 'firefox',
    installArguments: () => ['--browser', 'firefox'],
    launch: launchFirefox,
  },
};

export function findExecutable(kind: BrowserKind): string | undefined {
  const {commands, variable} = KINDS[kind];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  return process.env[variable] || candidates.find((path) => existsSync(path));
}

export function chosenKinds(): BrowserKind[] {
  const known = Object.keys(KINDS);
  const names = process.env.CARDSIGN_BROWSERS ? process.env.CARDSIGN_BROWSERS.split(',') : known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`CARDSIGN_BROWSERS takes ${known.join(',')}, not "${unknown}"`);
  return names as BrowserKind[];
}

/** Runs a suite once in each browser. A browser that is not installed is skipped, except in CI. */
export function describeInBrowsers(name: string, suite: (kind: BrowserKind) => void): void {
  for (const kind of chosenKinds()) {
    if (findExecutable(kind) || process.env.CI) describe(`${name} in ${kind}`, () => suite(kind));
    else describe.skip(`${name} in ${kind} (not installed)`, () => suite(kind));
  }
}

const nothing = (): void => undefined;
const noTest = Object.assign(nothing, {each: () => nothing, for: () => nothing}) as unknown as typeof test;

/** `test` for a scenario that turns on our own logic alone, and so runs only in the first of the chosen browsers. */
export function testOnce(kind: BrowserKind): typeof test {
  return kind === chosenKinds()[0] ? test : noTest;
}
