// A throwaway Windows 10 under Wine, for a person whose name has a space and a letter outside ASCII. It has no network.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {closeSync, mkdtempSync, openSync, readFileSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';

const USER = 'Zoë Smith';

export async function startWine() {
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-wine-'));
  const env = {
    WINEPREFIX: join(folder, 'prefix'),
    // Without these two libraries, Wine does not offer to download Mono and Gecko.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    WINEDEBUG: '-all',
    LC_ALL: 'C.UTF-8',
    HOME: folder,
    USER,
  };
  const holder = spawn('unshare', ['-Urn', 'sh', '-c', 'echo ready; read -r _']);
  await once(holder.stdout, 'data');
  const enter = ['nsenter', '--target', String(holder.pid), '--user', '--net', '--preserve-credentials'];

  /** Output goes through a file: Node for Windows cannot open a Unix pipe. */
  async function run(...command: string[]) {
    const log = join(folder, 'output');
    const output = openSync(log, 'w');
    const child = spawn(enter[0], [...enter.slice(1), ...command], {
      env: {...process.env, ...env},
      stdio: ['ignore', output, output],
    });
    const [status] = await once(child, 'exit');
    closeSync(output);
    return {status: status as number, output: readFileSync(log, 'utf8')};
  }

  await run('wine', 'winecfg', '-v', 'win10');
  return {
    env,
    enter,
    run,
    home: `C:\\users\\${USER}`,
    unixPath: (path: string) => join(env.WINEPREFIX, 'drive_c', ...path.split('\\').slice(1)),
    async stop() {
      await run('wineserver', '-k');
      holder.stdin.end();
      rmSync(folder, {recursive: true, force: true, maxRetries: 10});
    },
  };
}
