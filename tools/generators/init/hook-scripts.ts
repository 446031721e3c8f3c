import { quote } from 'shell-quote';
import type { HookName } from '../../hooks/hook';

export interface HookPlace {
  /** The workspace's path in the repository. git runs hooks at the top. */
  directory: string;
  /** What goes before a program's name. husky puts node_modules/.bin on the PATH. */
  launcher: string;
}

export function hookCommand(hook: HookName, { launcher }: Pick<HookPlace, 'launcher'>): string {
  const args = { 'pre-commit': '', 'commit-msg': ' "$1"', 'pre-push': ' "$1"' }[hook];
  return `${launcher}nx-gates hook ${hook}${args}`;
}

/** A hook's script with our commands added. All that it already does is kept. */
export function withHookCommands(
  hook: HookName,
  script: string,
  place: HookPlace,
  lintStaged: boolean,
): string {
  const active = script.replace(/^\s*#.*$/gm, '');
  if (active.includes(`hook ${hook}`)) return script;

  const inWorkspace = (command: string): string =>
    place.directory === '.' ? command : `(cd ${quote([`./${place.directory}`])} && ${command})`;
  const ours = inWorkspace(hookCommand(hook, place));
  // A shell reads a carriage return as part of the last word.
  const lines = script.trim() === '' ? [] : script.trimEnd().split(/\r?\n/);

  if (hook === 'pre-push' && active.trim() !== '') {
    const start = lines.findIndex((line) => !/^(#!|\s*$|\. .*husky\.sh)/.test(line));
    const sharing = [
      '# git gives the pushed refs once, so they are kept for the rest of this script.',
      'pushed_refs=$(cat)',
      `printf '%s\\n' "$pushed_refs" | ${ours}`,
      'exec <<PUSHED_REFS',
      '$pushed_refs',
      'PUSHED_REFS',
    ];
    return `${lines.toSpliced(start < 0 ? lines.length : start, 0, ...sharing).join('\n')}\n`;
  }

  const formatFirst = hook === 'pre-commit' && lintStaged && !active.includes('lint-staged');
  const added = [...(formatFirst ? [inWorkspace(`${place.launcher}lint-staged`)] : []), ours];
  // Nothing runs after an `exit` or an `exec`.
  const end = lines.findIndex((line) => /^(exit\b|exec\s+[^\s<>\d])/.test(line));
  return `${lines.toSpliced(end < 0 ? lines.length : end, 0, ...added).join('\n')}\n`;
}
