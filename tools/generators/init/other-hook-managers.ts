import fs from 'node:fs';
import path from 'node:path';
import { asRecord } from '#core';
import type { Git } from '#readers/git';

/** How each manager shows itself: by a file, or by a key in package.json. */
const MANAGERS = [
  { name: 'lefthook', file: /^\.?lefthook\.(ya?ml|toml|json)$/ },
  { name: 'pre-commit', file: /^\.pre-commit-config\.ya?ml$/ },
  { name: 'Overcommit', file: /^\.overcommit\.yml$/ },
  { name: 'simple-git-hooks', file: /^\.?simple-git-hooks\./, key: 'simple-git-hooks' },
  { name: 'yorkie', key: 'gitHooks' },
  { name: 'husky 4', file: /^(\.huskyrc|husky\.config\.)/, key: 'husky' },
];

export async function configuredHooksPath(git: Git): Promise<string> {
  return (await git.text('config', '--default=', '--get', 'core.hooksPath')).trim();
}

/** What husky would displace by taking over `core.hooksPath`, if anything. */
export async function findOtherHookManager(
  git: Git,
  top: string,
  huskyDirectory: string,
  packageJson: unknown,
): Promise<string | undefined> {
  const configured = await configuredHooksPath(git);
  const hooksPath = configured && path.resolve(top, configured);
  const ours = path.join(top, huskyDirectory);
  if (hooksPath === ours || hooksPath === path.join(ours, '_')) return undefined;

  const names = [...fs.readdirSync(top), ...fs.readdirSync(git.root)];
  const manager = MANAGERS.find(
    ({ file, key }) =>
      names.some((name) => file?.test(name)) || (key && key in asRecord(packageJson)),
  );
  if (manager) return manager.name;

  const directory = path.resolve(
    git.root,
    (await git.text('rev-parse', '--git-path', 'hooks')).trim(),
  );
  const standard = path.resolve(
    git.root,
    (await git.text('rev-parse', '--git-common-dir')).trim(),
    'hooks',
  );
  if (directory !== standard) return `core.hooksPath (${configured})`;
  const installed = fs.existsSync(directory)
    ? fs.readdirSync(directory).filter((name) => !name.includes('.'))
    : [];
  return installed.length > 0 ? `scripts in .git/hooks (${installed.join(', ')})` : undefined;
}
