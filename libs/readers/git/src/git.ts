import fs from 'node:fs';
import path from 'node:path';
import { simpleGit, type SimpleGit } from 'simple-git';
import { GatesError, messageOf } from '#core';

/** What `git rev-parse --local-env-vars` lists: each ties a command to one repository. */
const REPOSITORY_VARIABLES = new Set([
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_COMMON_DIR',
  'GIT_CONFIG',
  'GIT_CONFIG_PARAMETERS',
  'GIT_DIR',
  'GIT_GRAFT_FILE',
  'GIT_IMPLICIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_INTERNAL_SUPER_PREFIX',
  'GIT_NO_REPLACE_OBJECTS',
  'GIT_OBJECT_DIRECTORY',
  'GIT_PREFIX',
  'GIT_REPLACE_REF_BASE',
  'GIT_SHALLOW_FILE',
  'GIT_WORK_TREE',
]);

/** The environment for a user's command, whose own git calls must not land in a hook's repository. */
export function withoutRepositoryVariables(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(env).filter(([name]) => !REPOSITORY_VARIABLES.has(name)),
  );
}

/** The top of the git work tree around a folder. Looking for `.git` spares a process. */
export function findGitRoot(directory: string): string | undefined {
  if (fs.existsSync(path.join(directory, '.git'))) return directory;
  const parent = path.dirname(directory);
  return parent === directory ? undefined : findGitRoot(parent);
}

/** The one way in which the product calls git. Paths are relative to `root`. */
export class Git {
  private constructor(
    readonly root: string,
    private readonly inherited: string[],
  ) {}

  /** The repository around a workspace, which may lie below its top. */
  static around(root: string): Git | undefined {
    const top = findGitRoot(root);
    if (top === undefined) return undefined;
    // `commit -a` and `commit <path>` name a temporary index, relative to the top.
    const index = process.env.GIT_INDEX_FILE;
    if (index) process.env.GIT_INDEX_FILE = path.resolve(top, index);
    // GIT_DIR is left out: in a linked worktree's hook it would make `root` look like the top.
    return new Git(root, ['GIT_INDEX_FILE']);
  }

  /** Makes a temporary folder a repository with all its files committed. */
  static async initScratch(root: string): Promise<void> {
    // It inherits nothing, or it would write to the index of the hook that it runs in.
    const git = new Git(root, []);
    await git.text('init');
    fs.mkdirSync(path.join(root, '.git/info'), { recursive: true });
    fs.writeFileSync(path.join(root, '.git/info/exclude'), 'node_modules\n');
    await git.text('add', '--all');
    // Plumbing runs no hook and asks for no signature.
    const tree = (await git.text('write-tree')).trim();
    const identity = ['-c', 'user.name=nx-gates', '-c', 'user.email=nx-gates@localhost'];
    const commit = await git.text(...identity, 'commit-tree', '--no-gpg-sign', '-m', 'copy', tree);
    await git.text('update-ref', 'HEAD', commit.trim());
  }

  async text(...args: string[]): Promise<string> {
    // Without the flag, `diff` and `status` refresh the user's index.
    return this.explained(args, () => this.client().raw(['--no-optional-locks', ...args]));
  }

  /** The fields of a command's `-z` output. */
  async fields(...args: string[]): Promise<string[]> {
    return (await this.text(...args)).split('\0').slice(0, -1);
  }

  /** The raw output of `git cat-file --batch` for these objects. */
  async catFile(objects: readonly string[]): Promise<Buffer> {
    const client = this.client(`${objects.join('\n')}\n`);
    return this.explained(['cat-file'], () => client.binaryCatFile(['--batch']) as Promise<Buffer>);
  }

  private client(input?: string): SimpleGit {
    return simpleGit({
      baseDir: this.root,
      allowEnvironment: [...this.inherited, 'GIT_CONFIG_GLOBAL', 'GIT_CONFIG_NOSYSTEM'],
      // By default it stops reading 50 ms after git exits, which can cut long output short.
      completion: { onClose: true, onExit: false },
      input: () => input,
    });
  }

  private async explained<Result>(args: string[], call: () => Promise<Result>): Promise<Result> {
    try {
      return await call();
    } catch (error) {
      const message = messageOf(error).trim();
      if (message.includes('ENOENT')) {
        throw new GatesError('git is not installed.', 'Install git, and put it on the PATH.');
      }
      throw new GatesError(
        `git ${args[0] ?? ''} failed: ${message}`,
        'Make sure that "git status" works in this folder.',
      );
    }
  }
}
