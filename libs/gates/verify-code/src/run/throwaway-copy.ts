import fs from 'node:fs';
import path from 'node:path';
import { joinPath, selfAndAncestors, toWorkspacePath, unique, type Workspace } from '#core';
import { findGitRoot, Git, workingTreeSnapshot } from '#readers/git';
import { filesWrittenSince, recordStates, type FileStates } from './file-states';

/** Installed tools and packages: too large to copy, and no formatter's business. */
const INSTALLED = ['node_modules', '.yarn', '.venv', 'venv', 'vendor', 'bin', '.bin', '.tools'];
/** Untracked settings that commands commonly need. */
const LOCAL_SETTINGS = ['.env', '.env.local', '.npmrc', '.pnp.cjs', '.pnp.loader.mjs'];

export interface CopyChanges {
  /** Files that were edited or deleted. */
  altered: string[];
  created: string[];
}

/** A copy of the workspace in which a command may write freely. */
export class ThrowawayCopy {
  private constructor(
    readonly root: string,
    private readonly original: string,
    private readonly states: FileStates,
  ) {}

  /** All of the workspace is copied, since makefiles and configs reach above their project. */
  static async create(workspace: Workspace, root: string): Promise<ThrowawayCopy> {
    const { snapshot } = workspace;
    fs.mkdirSync(root, { recursive: true });
    for (const file of snapshot.files) copyEntry(workspace.root, root, file);

    const folders = unique(workspace.projects.flatMap((project) => selfAndAncestors(project.root)));
    const unlisted = (names: string[]): string[] =>
      folders
        .flatMap((folder) => names.map((name) => joinPath(folder, name)))
        .filter((entry) => !snapshot.has(entry) && !snapshot.hasDirectory(entry))
        .filter((entry) => fs.existsSync(path.join(workspace.root, entry)));

    const extras = [...unlisted(LOCAL_SETTINGS), ...unlisted(INSTALLED)];
    for (const entry of unlisted(LOCAL_SETTINGS)) copyEntry(workspace.root, root, entry);
    for (const entry of unlisted(INSTALLED)) {
      fs.mkdirSync(path.dirname(path.join(root, entry)), { recursive: true });
      fs.symlinkSync(path.join(workspace.root, entry), path.join(root, entry), 'junction');
    }
    // Scripts call `git ls-files` and `git diff`.
    if (findGitRoot(workspace.root) !== undefined) await Git.initScratch(root, extras);
    return new ThrowawayCopy(
      root,
      workspace.root,
      recordStates(root, [...snapshot.files, ...extras]),
    );
  }

  async changes(): Promise<CopyChanges> {
    const { files } = await workingTreeSnapshot(this.root);
    return {
      altered: filesWrittenSince(this.root, this.states).filter((file) => this.differs(file)),
      created: files.filter(
        (file) => !this.states.has(file) && !fs.existsSync(path.join(this.original, file)),
      ),
    };
  }

  // Formatters and generators often rewrite a file with the same bytes.
  private differs(file: string): boolean {
    const [before, after] = [this.original, this.root].map((root) => {
      const stats = fs.statSync(path.join(root, file), { throwIfNoEntry: false });
      return stats?.isFile() ? fs.readFileSync(path.join(root, file)) : undefined;
    });
    return before && after ? !before.equals(after) : before !== after;
  }
}

function copyEntry(from: string, to: string, file: string): void {
  const [source, target] = [path.join(from, file), path.join(to, file)];
  const stats = fs.lstatSync(source, { throwIfNoEntry: false });
  fs.mkdirSync(path.dirname(target), { recursive: true });
  if (stats?.isFile()) fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
  if (!stats?.isSymbolicLink()) return;

  // A link must lead into the copy, or a write through it would reach the user's file.
  const inside = toWorkspacePath(from, path.resolve(path.dirname(source), fs.readlinkSync(source)));
  if (inside !== undefined) {
    fs.symlinkSync(path.relative(path.dirname(target), path.join(to, inside)) || '.', target);
  }
}
