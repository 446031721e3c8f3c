import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';

/** A zombie has ended, though a container's first process may never collect it. */
export function isRunning(pid: number | string): boolean {
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid).trim()], {
    encoding: 'utf8',
  });
  return /^\s*[^Z\s]/.test(stdout);
}

/** Waits for a condition. Jest's own limit ends a wait that never does. */
export async function until(condition: () => boolean): Promise<void> {
  while (!condition()) await sleep(50);
}
