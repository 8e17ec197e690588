// A view of this machine in which the test is root and dpkg may install, and which vanishes afterwards.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {mkdtempSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {text} from 'node:stream/consumers';

export async function startPrivateSystem(deb: string) {
  const scratch = mkdtempSync(join(tmpdir(), 'cardsign-system-'));
  const holder = spawn('unshare', ['-Urm', 'sh', join(import.meta.dirname, 'overlay.sh'), scratch, deb]);
  const closed = once(holder, 'close');
  const stderr = text(holder.stderr);
  const isReady = await Promise.race([once(holder.stdout, 'data').then(() => true), closed.then(() => false)]);
  if (!isReady) throw new Error(`The private system did not start: ${await stderr}`);
  return {
    /** Put before a command to run it inside. */
    enter: ['/usr/bin/nsenter', '--target', String(holder.pid), '--user', '--mount', '--preserve-credentials'],
    async stop() {
      holder.stdin.end();
      await closed;
      rmSync(scratch, {recursive: true});
    },
  };
}
