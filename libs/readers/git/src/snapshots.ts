import fs from 'node:fs';
import { join } from 'node:path';
import {
  createSnapshot,
  diskSnapshot,
  joinPath,
  parentOf,
  refuseIfTooLarge,
  unreadableLink,
  walkDirectory,
  type Snapshot,
  type SnapshotKind,
} from '#core';
import { blobReader } from './blob-reader';
import { Git } from './git';

const LINK_MODE = '120000';
const SUBMODULE_MODE = '160000';
const MOST_LINK_HOPS = 16;

interface Entry {
  path: string;
  mode: string;
  object: string;
}

/** The files on disk: tracked or not, less what git ignores. Works without git too. */
export async function workingTreeSnapshot(root: string): Promise<Snapshot> {
  const git = Git.around(root);
  const lines = await git?.fields(
    'ls-files',
    '-z',
    '-t',
    '--stage',
    '--others',
    '--deleted',
    '--exclude-standard',
  );
  // Nothing is listed in a folder that an outer repository ignores.
  if (!lines?.length) return walkDirectory(root);

  const files = new Set<string>();
  const submodules: string[] = [];
  const mayBeLinks: string[] = [];
  for (const line of lines) {
    const [tag, rest] = [line.charAt(0), line.slice(2)];
    const { path, mode } = tag === '?' ? { path: rest, mode: '' } : parseEntry(rest, 1);
    if (tag === '?' || mode === LINK_MODE) mayBeLinks.push(path);
    // An untracked repository is listed as its folder. `R` is deleted, and `S` is sparse.
    if (mode === SUBMODULE_MODE || path.endsWith('/')) submodules.push(joinPath(path));
    else if (tag === 'R') files.delete(path);
    else if (tag !== 'S' || isOnDisk(root, path)) files.add(path);
  }
  return diskSnapshot(root, files, { submodules, mayBeLinks });
}

function isOnDisk(root: string, file: string): boolean {
  return fs.existsSync(join(root, file));
}

/** What the next commit would hold. */
export async function indexSnapshot(git: Git): Promise<Snapshot> {
  const lines = await git.fields('ls-files', '-z', '--stage');
  return objectSnapshot(
    'index',
    git,
    lines.map((line) => parseEntry(line, 1)),
  );
}

/** `commit` must be an object id, which can never be read as an option. */
export async function commitSnapshot(git: Git, commit: string): Promise<Snapshot> {
  const lines = await git.fields('ls-tree', '-r', '-z', commit);
  return objectSnapshot(
    'commit',
    git,
    lines.map((line) => parseEntry(line, 2)),
  );
}

/** Tracked files that an ignore rule matches all the same. Nx does not hash them. */
export async function trackedButIgnored(git: Git): Promise<string[]> {
  return git.fields('ls-files', '-z', '--cached', '--ignored', '--exclude-standard');
}

function parseEntry(line: string, objectField: number): Entry {
  const tab = line.indexOf('\t');
  const fields = line.slice(0, tab).split(' ');
  return { path: line.slice(tab + 1), mode: fields[0] ?? '', object: fields[objectField] ?? '' };
}

function objectSnapshot(kind: SnapshotKind, git: Git, entries: Entry[]): Snapshot {
  const blobs = new Map(
    entries.filter(({ mode }) => mode !== SUBMODULE_MODE).map((entry) => [entry.path, entry]),
  );
  const readBlob = blobReader(git);

  async function read(file: string): Promise<Buffer> {
    let entry = blobs.get(file);
    for (let hops = 0; entry?.mode === LINK_MODE && hops < MOST_LINK_HOPS; hops++) {
      const target = (await readBlob(entry.object)).toString();
      entry = target.startsWith('/')
        ? undefined
        : blobs.get(joinPath(parentOf(entry.path), target));
    }
    if (!entry || entry.mode === LINK_MODE) throw unreadableLink(file);
    const content = await readBlob(entry.object);
    refuseIfTooLarge(file, content.length);
    return content;
  }

  return createSnapshot({
    kind,
    files: blobs.keys(),
    submodules: entries.filter(({ mode }) => mode === SUBMODULE_MODE).map(({ path }) => path),
    isLink: (file) => blobs.get(file)?.mode === LINK_MODE,
    read,
  });
}

/** Reads single files of HEAD, which spares listing it. Undefined for one that it lacks. */
export function headReader(git: Git): (file: string) => Promise<Buffer | undefined> {
  const readBlob = blobReader(git);
  // git takes one name on each line.
  return async (file) =>
    /[\r\n]/.test(file) ? undefined : readBlob(`HEAD:./${file}`).catch(() => undefined);
}
