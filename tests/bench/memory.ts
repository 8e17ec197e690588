import {readdirSync, readFileSync} from 'node:fs';

const SAMPLE_MS = 25;

/** The bytes of anonymous and shared memory in all that a process has started. */
function memoryBelow(pid: string): number {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => {
      const sizes = readFileSync(`/proc/${child}/status`, 'utf8').matchAll(/Rss(?:Anon|Shmem):\s+(\d+)/g);
      return [...sizes].reduce((bytes, [, kib]) => bytes + Number(kib) * 1024, sum + memoryBelow(child));
    }, 0);
  } catch {
    return 0;
  }
}

/** The most bytes that the browser and its host add while the work runs. */
export async function addedMemory(work: () => Promise<unknown>): Promise<number> {
  const atRest = memoryBelow(String(process.pid));
  let peak = atRest;
  const sampler = setInterval(() => (peak = Math.max(peak, memoryBelow(String(process.pid)))), SAMPLE_MS);
  await work().finally(() => clearInterval(sampler));
  return peak - atRest;
}
