/** Sets the native host up with the commands that a person would use. */
import {spawnSync} from 'node:child_process';
import {writeFileSync} from 'node:fs';
import path from 'node:path';
import type {BrowserRow} from './browser/catalog.ts';
import {builtPath} from './built-path.ts';
import {TEST_PIN, type TestCredential} from './credential.ts';
import type {Profile} from './profile.ts';

function cardsign({env}: Profile, args: string[], input = ''): void {
  const run = spawnSync(process.execPath, [builtPath('cli/cardsign.js'), ...args], {env, input, encoding: 'utf8'});
  if (run.status !== 0)
    throw new Error(`"cardsign ${args.join(' ')}" failed: ${run.error?.message ?? run.stderr.trim()}`);
}

export function importCredential(profile: Profile, {pkcs12, password}: TestCredential): void {
  const file = path.join(profile.home, 'test-credential.p12');
  writeFileSync(file, pkcs12);
  cardsign(profile, ['import', file], `${password}\n${TEST_PIN}\n`);
}

function isInRegistry({registry}: BrowserRow): boolean {
  const reg = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'reg.exe');
  const key = `HKCU\\Software\\${registry}\\NativeMessagingHosts`;
  return spawnSync(reg, ['query', key, '/k', '/f', 'cardsign']).status === 0;
}

/** Returns what undoes the part of the registration that lies outside the profile. */
export function registerHost(profile: Profile, browser: BrowserRow): () => void {
  const scope = ['--browser', browser.name];
  if (process.platform !== 'win32') {
    // Firefox looks for hosts under HOME, whatever the profile.
    if (browser.engine === 'chrome') scope.push('--user-data-dir', profile.userDataDir);
    cardsign(profile, ['install', ...scope]);
  } else if (!isInRegistry(browser)) {
    // Windows knows hosts per user only. One that is registered already is left alone: it honours CARDSIGN_HOME.
    cardsign(profile, ['install', ...scope]);
    return () => cardsign(profile, ['uninstall', ...scope]);
  }
  return () => undefined;
}
