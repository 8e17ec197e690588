import {Worker} from 'node:worker_threads';

/** The time a module gets to finish by itself once it is no longer wanted. */
export const GRACE_MILLISECONDS = 500;

const WATCHER = `
  const {Socket} = require('node:net');
  const die = () => setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${GRACE_MILLISECONDS});
  new Socket({fd: 0, writable: false}).on('error', die).on('close', die).resume();
`;

/**
 * Ends this process when the host's end of stdin closes, even if the host was killed. It takes a thread of its own,
 * since the main one may be stuck in the module.
 */
export function holdLifeline(): void {
  new Worker(WATCHER, {eval: true}).unref();
}
