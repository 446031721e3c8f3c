import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import pidtree from 'pidtree';

const GRACE_MS = 2000;
const POLL_MS = 25;

/** Whether children can be given a process group of their own. */
export const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** Ends a group leader and all below it: politely first, and then by force. */
export async function endProcessTree(pid: number): Promise<void> {
  if (!HAS_PROCESS_GROUPS) {
    spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore' });
    return;
  }
  // The group catches orphans, and the tree catches children that started a group of their own.
  const targets = [pid, ...(await descendantsOf(pid))].flatMap((member) => [member, -member]);
  const alive = (): number[] => targets.filter((target) => signal(target, 0));

  for (const target of targets) signal(target, 'SIGTERM');
  for (let waited = 0; waited < GRACE_MS && alive().length > 0; waited += POLL_MS) {
    await sleep(POLL_MS);
  }
  for (const target of alive()) signal(target, 'SIGKILL');
}

/** Kills what a finished command left running in its group. */
export function killProcessGroup(pid: number): void {
  if (HAS_PROCESS_GROUPS) signal(-pid, 'SIGKILL');
}

async function descendantsOf(pid: number): Promise<number[]> {
  try {
    return await pidtree(pid);
  } catch {
    // The process is gone, or the system has no `ps`. Its group is still ended.
    return [];
  }
}

function signal(target: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(target, name);
  } catch {
    return false;
  }
}
