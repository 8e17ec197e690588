/** The memory of the processes that this test has started, from Linux's /proc. */
import {readdirSync, readFileSync} from 'node:fs';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return ''; // The process has ended.
  }
}

/** In MiB: what the processes have allocated and touched, without the files that they share. */
export function memoryOf(pids: number[]): number {
  const sizes = pids.map((pid) => Number(/RssAnon:\s+(\d+)/.exec(read(`/proc/${pid}/status`))?.[1] ?? 0));
  return Math.round(sizes.reduce((sum, size) => sum + size, 0) / 1024);
}

function descendants(): number[] {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => ({pid: Number(pid), parent: Number(/PPid:\s+(\d+)/.exec(read(`/proc/${pid}/status`))?.[1])}));
  const below = (root: number): number[] =>
    parents.filter(({parent}) => parent === root).flatMap(({pid}) => [pid, ...below(pid)]);
  return below(process.pid);
}

/** All but Firefox's main process: when driven, it keeps 8 MiB for each window that has closed, also an empty extension's. */
export function judgedProcesses(): number[] {
  return descendants().filter((pid) => !read(`/proc/${pid}/cmdline`).includes('--remote-allow-system-access'));
}

/** Memory saws up and down with garbage collection, so the low points of the first and the last third are compared. */
export function growth(samples: number[]): number {
  const third = Math.floor(samples.length / 3);
  return Math.min(...samples.slice(-third)) / Math.min(...samples.slice(0, third));
}
