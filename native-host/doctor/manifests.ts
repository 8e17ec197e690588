/** The links "browser" and "manifest". */
import {existsSync, readFileSync, statSync} from 'node:fs';
import {dirname, isAbsolute, resolve} from 'node:path';
import {messageOf} from '../../core/errors.ts';
import {launcherOf} from '../install/manifest.ts';
import {manifestPathOf} from '../install/registration.ts';
import type {Remedy} from '../install/sandboxes.ts';
import {targetsOf, type Scope, type Target} from '../install/targets.ts';
import {broken, excusedIf, ok, remedy, skipped, warning, type Finding} from './finding.ts';
import {cardsignCommand, installCommands, quotePath} from './system.ts';

const MAX_FILE_BYTES = 1024 * 1024;

/** A manifest that its browser would accept. */
export interface Registration {
  title: string;
  launcher: string;
  reinstall: Remedy;
}

interface Located {
  target: Target;
  manifest?: string;
  reinstall: Remedy;
}

interface BrowserLinks {
  browser: Finding[];
  manifest: Finding[];
  registrations: Registration[];
}

export async function checkBrowsers(scope: Scope): Promise<BrowserLinks> {
  const all = await Promise.all(targetsOf(scope).map((target) => locate(target, scope)));
  const found = all.filter(({target}) => target.found);
  // A browser in an unusual place is known only by its name on the command line, or by its registration.
  const present = found.length > 0 ? found : all.filter(({manifest}) => scope.browser ?? manifest);
  // What a closed sandbox may have written is never run.
  const reachable = present.filter(({target}) => target.sandbox?.access !== 'closed');

  const browser = excusedIf(
    reachable.length > 0,
    present.map(({target}) => checkBrowser(target)),
  );
  if (present.length === 0) {
    const advice = 'Install Chrome, Chromium, Edge, Brave, Vivaldi or Firefox, and start it once.';
    browser.push(broken('No browser was found.', remedy(advice, ...installCommands('browser'))));
  }

  const registrations: Registration[] = [];
  const manifest = reachable.flatMap(({target: {title, family}, manifest: path, reinstall}) => {
    if (path === undefined) {
      const anotherHasOne = reachable.some((other) => other.manifest !== undefined);
      return excusedIf(anotherHasOne, [broken(`Cardsign is not registered with ${title}.`, reinstall)]);
    }
    try {
      const launcher = launcherOf(family, readSmallFile(path));
      if (process.platform !== 'win32' && !isAbsolute(launcher)) throw new Error('its "path" is not absolute');
      registrations.push({title, launcher: resolve(dirname(path), launcher), reinstall});
      return [ok(`${title}: ${path}`)];
    } catch (error) {
      return [broken(`${title} cannot use ${path}: ${messageOf(error)}.`, reinstall)];
    }
  });
  return {
    browser,
    manifest: manifest.length > 0 ? manifest : [skipped('There is no browser to check.')],
    registrations,
  };
}

/** Refuses a pipe or a device, which could be read for ever. */
export function readSmallFile(path: string): string {
  const status = statSync(path);
  if (!status.isFile() || status.size > MAX_FILE_BYTES) throw new Error('it is not a file of at most 1 MiB');
  return new TextDecoder().decode(readFileSync(path));
}

function checkBrowser({title, sandbox, found}: Target): Finding {
  if (sandbox?.access === 'closed') return broken(`${title} may not start Cardsign.`, sandbox.remedy);
  if (sandbox?.access === 'portal')
    return warning(`${title} needs your permission, which cannot be checked from here.`, sandbox.remedy);
  return ok(found ? title : `${title} (not found in its usual place)`);
}

/** Looks where the browser does: the person's own manifest hides the one for all users. */
async function locate(target: Target, {userDataDir}: Scope): Promise<Located> {
  const install = `install --browser ${target.browser}`;
  const profile = userDataDir === undefined ? '' : ` --user-data-dir ${quotePath(resolve(userDataDir))}`;
  const reinstall = remedy('Register the host with "cardsign install":', cardsignCommand(install + profile));
  const own = await manifestAt(target);
  if (own !== undefined || target.sandbox?.kind === 'Flatpak') return {target, manifest: own, reinstall};

  const shared = await Promise.all(targetsOf({browser: target.browser, system: true}).map(manifestAt));
  const manifest = shared.findLast((path) => path !== undefined);
  if (manifest === undefined) return {target, reinstall};
  const advice = 'As an administrator, register the host again with "cardsign install --system":';
  return {target, manifest, reinstall: remedy(advice, cardsignCommand(`${install} --system`, true))};
}

async function manifestAt(target: Target): Promise<string | undefined> {
  if (target.registryKey === undefined) return [manifestPathOf(target)].find(existsSync);
  const {readRegistryValue} = await import('../install/registry-value.ts');
  return readRegistryValue(target.registryKey);
}
