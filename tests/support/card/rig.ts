// The real pcscd with two virtual readers, in namespaces of its own so that no real card or reader is in reach.
import {execFile, spawn} from 'node:child_process';
import {existsSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {setTimeout} from 'node:timers/promises';
import {promisify} from 'node:util';
import {ensureReaderDriver} from '../../../scripts/setup/reader-driver.js';
import {installedModule} from '../installed-module.ts';
import type {PivCard} from './piv-card.ts';
import {connectCard} from './vpcd.ts';

const READERS = [0, 1] as const;
const PATIENCE_MS = 30_000;
const OPENSC_CONFIG = 'app default { framework pkcs15 { use_file_caching = false; } }\n';

type Reader = (typeof READERS)[number];

/** The cards answer from this process: never block it (`execFileSync`) on a program that uses them. */
export interface CardRig {
  /** Add this to the environment of any program that should see the readers. */
  env: {PCSCLITE_CSOCK_NAME: string; OPENSC_CONF: string; CARDSIGN_MODULES: string};
  /** Takes out any card that is in the reader first. Resolves once pcscd has seen the new one. */
  insert(card: PivCard, reader?: Reader): Promise<void>;
  /** Pulls the card at once, and resolves once pcscd has seen it go. */
  remove(reader?: Reader): Promise<void>;
  /** Resets the card from another program, which makes it forget the PIN. */
  reset(reader?: Reader): Promise<void>;
  /** Puts libcacard's CAC, with three keys from `createNssDatabase`, in reader 0. Gives a count of the PINs it got. */
  insertCac(database: string): Promise<() => number>;
  stop(): Promise<void>;
}

export async function startCardRig({readerName = 'Virtual PCD'} = {}): Promise<CardRig> {
  const driver = ensureReaderDriver();
  const module = installedModule('opensc-pkcs11.so');
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-rig-'));
  const env = {
    PCSCLITE_CSOCK_NAME: join(folder, 'pcscd.comm'),
    OPENSC_CONF: join(folder, 'opensc.conf'),
    CARDSIGN_MODULES: module,
  };
  writeFileSync(env.OPENSC_CONF, OPENSC_CONFIG);
  const socketOf = (reader: Reader): string => join(folder, `reader-${reader}`);
  const cards = new Map<Reader, {destroy(): unknown}>();

  const script = [join(import.meta.dirname, 'namespace.js'), folder, driver, readerName, ...READERS.map(socketOf)];
  const child = spawn('unshare', ['-Urmnpf', '--kill-child', process.execPath, ...script], {
    env: {PATH: `${process.env['PATH']}:/usr/sbin:/sbin`},
  });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
  child.on('error', (error) => (log += error.message));
  const closed = new Promise((resolve) => child.on('close', resolve));

  /**
   * A failed command can mark the reader empty before the thread that polls it has noticed. If a card is back by the next
   * poll, that thread sees no change and the reader stays empty for good. Only that thread logs these lines.
   */
  function hasPolled(reader: Reader, present: boolean): boolean {
    const changes = log.match(new RegExp(`Card (inserted into|Removed From) .* 00 0${reader}`, 'g'));
    return (changes?.at(-1)?.startsWith('Card inserted') ?? false) === present;
  }

  async function shows(reader: Reader, present: boolean): Promise<boolean> {
    if (!existsSync(env.PCSCLITE_CSOCK_NAME) || !hasPolled(reader, present)) return false;
    const options = {env: {...process.env, ...env}, timeout: PATIENCE_MS};
    const {stdout} = await promisify(execFile)('opensc-tool', ['--list-readers'], options);
    return new RegExp(`^${reader} +${present ? 'Yes' : 'No'} `, 'm').test(stdout);
  }

  async function waitFor(reader: Reader, present: boolean): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    while (!(await shows(reader, present))) {
      if (child.exitCode !== null) throw new Error(`The card rig is not running. It needs user namespaces.\n${log}`);
      if (Date.now() > deadline)
        throw new Error(`pcscd did not show reader ${reader} ${present ? 'with' : 'without'} a card.\n${log}`);
      await setTimeout(50);
    }
  }

  async function remove(reader: Reader = 0): Promise<void> {
    cards.get(reader)?.destroy();
    await waitFor(reader, false);
  }

  async function insert(card: PivCard, reader: Reader = 0): Promise<void> {
    await remove(reader);
    cards.set(reader, connectCard(card, socketOf(reader)));
    await waitFor(reader, true);
  }

  async function insertCac(database: string): Promise<() => number> {
    await remove();
    const options = `db="sql:${database}" use_hw=no soft=(,Test,CAC,,key0,key1,key2)`;
    const relay = spawn(process.execPath, [join(import.meta.dirname, 'cac-relay.js'), socketOf(0), options]);
    let pins = '';
    relay.stdout.on('data', (text) => (pins += text));
    relay.stderr.on('data', (text) => (log += text));
    cards.set(0, {destroy: () => relay.kill()});
    await waitFor(0, true);
    return () => pins.split('PIN').length - 1;
  }

  async function reset(reader: Reader = 0): Promise<void> {
    const args = ['--card-driver', 'default', '--reader', String(reader), '--reset'];
    await promisify(execFile)('opensc-tool', args, {env: {...process.env, ...env}, timeout: PATIENCE_MS});
  }

  async function stop(): Promise<void> {
    for (const socket of cards.values()) socket.destroy();
    child.stdin.destroy();
    await closed;
    rmSync(folder, {recursive: true, force: true});
  }

  try {
    for (const reader of READERS) await waitFor(reader, false);
  } catch (error) {
    await stop();
    throw error;
  }
  return {env, insert, remove, reset, insertCac, stop};
}
