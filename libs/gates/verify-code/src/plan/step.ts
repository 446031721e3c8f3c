import type { Command } from '#process';

/** One process that a check runs. */
export interface Step {
  command: Command;
  /** Appended to the command, over several runs where there are very many. */
  files?: readonly string[];
  /** A workspace path. */
  cwd: string;
  env?: Record<string, string>;
  /** How the table shows it. */
  display: string;
  /** A program that must be installed. */
  tool?: string;
  /** It may write, so it runs in a throwaway copy, and fails if it changes anything there. */
  inCopy?: boolean;
  /** Writing is part of its job, so what it changes in the copy is no failure. */
  builds?: boolean;
  /** `gofmt -l` and its kin exit with 0, and report by printing. */
  listsGoFiles?: boolean;
  /** Tells from the output that the tool judged nothing, and gives the reason. */
  checkedNothing?(output: string, files: readonly string[]): string | undefined;
}

export type Source = 'config' | 'nx' | 'make' | 'package.json' | 'default';

/** `uncovered` names a command that was passed over, and that did more than anything run in its place. */
export type CheckPlan =
  | { kind: 'skip'; reason: string; uncovered?: string }
  | { kind: 'target'; target: string }
  | { kind: 'steps'; source: Source; steps: Step[]; note?: string; uncovered?: string };

export function skip(reason: string): CheckPlan {
  return { kind: 'skip', reason };
}

/** An argument that stands for a temporary file outside the workspace. */
export const SCRATCH_FILE = '<scratch file>';

export const LEFT_TO_CI = 'left to CI';
