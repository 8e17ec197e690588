/** Browsers packaged as Snap or Flatpak, which cannot start a program on their own. */
import {existsSync, readFileSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import {HOST_NAME} from '../../core/messages/host.ts';
import {USER_MANIFEST_FOLDERS, type Browser} from './browsers.ts';

/** What a person does to mend something. */
export interface Remedy {
  advice: string;
  commands: string[];
}

export interface Sandbox {
  kind: 'Snap' | 'Flatpak';
  /** `portal`: the desktop starts the host and asks the person. `closed`: nothing starts it until the remedy. */
  access: 'open' | 'portal' | 'closed';
  remedy: Remedy;
}

const FLATPAK_SERVICE = 'org.freedesktop.Flatpak';

export function snapOf({snap, family, title}: Browser): Sandbox | undefined {
  if (!snap || ![join('/snap/bin', snap), join(homedir(), 'snap', snap)].some(existsSync)) return undefined;
  if (family === 'chromium') {
    const advice =
      `The Snap of ${title} cannot start programs outside its sandbox. Sign in Firefox, or install Chrome, Edge, ` +
      'Brave or Vivaldi from its maker\'s .deb or .rpm and run "cardsign install" again.';
    return {kind: 'Snap', access: 'closed', remedy: {advice, commands: []}};
  }
  const advice =
    'The first time you sign, the desktop asks whether Firefox may start Cardsign: allow it. ' +
    'If you refused, or are never asked, run this (it is in the package "flatpak") and restart Firefox:';
  const commands = [`flatpak permission-set webextensions ${HOST_NAME} snap.${snap} yes`];
  return {kind: 'Snap', access: 'portal', remedy: {advice, commands}};
}

export function flatpakOf({flatpak, title}: Browser): Sandbox | undefined {
  const places = [flatpakHome(flatpak), ...flatpakInstallations().map((folder) => join(folder, 'app', flatpak))];
  if (!places.some(existsSync)) return undefined;
  const advice =
    `Let the Flatpak of ${title} start programs outside its sandbox, then restart it. This lets it start any ` +
    'program, as a browser that is not a Flatpak can:';
  const commands = [`flatpak override --user --talk-name=${FLATPAK_SERVICE} ${flatpak}`];
  return {kind: 'Flatpak', access: mayLeaveFlatpak(flatpak) ? 'open' : 'closed', remedy: {advice, commands}};
}

/** It has the same path inside the sandbox and outside. */
export function flatpakManifestFolder({flatpak, family, linux}: Browser): string {
  return join(flatpakHome(flatpak), linux.user.replace(/^\.config/, 'config'), USER_MANIFEST_FOLDERS[family].linux);
}

function flatpakHome(id: string): string {
  return join(homedir(), '.var', 'app', id);
}

/** The person's comes first, and overrides the system's. */
function flatpakInstallations(): string[] {
  const data = process.env.XDG_DATA_HOME;
  return [join(data?.startsWith('/') ? data : join(homedir(), '.local', 'share'), 'flatpak'), '/var/lib/flatpak'];
}

function mayLeaveFlatpak(id: string): boolean {
  const policy = flatpakInstallations()
    .flatMap((folder) => [join(folder, 'overrides', id), join(folder, 'overrides', 'global')])
    .flatMap(linesOf)
    .find((line) => line.startsWith(`${FLATPAK_SERVICE}=`));
  return /=(talk|own)$/.test(policy ?? '');
}

function linesOf(path: string): string[] {
  try {
    return readFileSync(path, 'utf8').split('\n');
  } catch {
    return [];
  }
}
