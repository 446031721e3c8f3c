import type { Step } from '#toolchain';

export type Source = 'config' | 'nx' | 'make' | 'package.json' | 'default';

/** `uncovered` names a command that was passed over, and that did more than anything run in its place. */
export type CheckPlan =
  | { kind: 'skip'; reason: string; uncovered?: string }
  | { kind: 'target'; target: string }
  | { kind: 'steps'; source: Source; steps: Step[]; note?: string; uncovered?: string };

export function skip(reason: string): CheckPlan {
  return { kind: 'skip', reason };
}
