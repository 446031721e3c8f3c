import type { Git } from '#readers/git';

export const HOOK_NAMES = ['pre-commit', 'commit-msg', 'pre-push'] as const;
export type HookName = (typeof HOOK_NAMES)[number];

export interface HookContext {
  root: string;
  git: Git;
  args: readonly string[];
}

/** Prints what it has to say, and resolves to its exit code. */
export type Hook = (context: HookContext) => Promise<0 | 1 | 2>;
