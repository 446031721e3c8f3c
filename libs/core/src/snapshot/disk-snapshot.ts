import fs from 'node:fs';
import path from 'node:path';
import { errorCode, Unavailable } from '../errors';
import { parentOf, toWorkspacePath } from '../paths';
import { once } from '../records';
import { lfsPointerIn, notPulled } from './lfs-pointer';
import {
  createSnapshot,
  refuseIfTooLarge,
  unreadableLink,
  type Snapshot,
  type SnapshotSource,
} from './snapshot';

/** A working tree whose files are already listed. */
export function diskSnapshot(
  root: string,
  files: Iterable<string>,
  known: Pick<SnapshotSource, 'submodules' | 'mayBeLinks'> = {},
): Snapshot {
  const realRoot = once(() => fs.realpathSync.native(root));
  const isLink = (file: string): boolean =>
    fs.lstatSync(path.join(root, file), { throwIfNoEntry: false })?.isSymbolicLink() ?? false;

  function resolve(file: string): string {
    try {
      return fs.realpathSync.native(path.join(root, file));
    } catch (error) {
      if (hasUndecodedName(root, file)) throw undecodedName(file);
      throw errorCode(error) === 'ELOOP' || isLink(file) ? unreadableLink(file) : error;
    }
  }

  const foldersInside = new Set<string>();

  /** Resolving a path takes a system call for each step, so a plain file goes by its folder. */
  function locate(file: string): { real: string; stats: fs.Stats } {
    const written = `${root}/${file}`;
    const own =
      foldersInside.has(parentOf(file)) && fs.lstatSync(written, { throwIfNoEntry: false });
    if (own && own.isFile()) return { real: written, stats: own };
    const real = resolve(file);
    if (toWorkspacePath(realRoot(), real) === undefined) throw unreadableLink(file);
    if (!isLink(file)) foldersInside.add(parentOf(file));
    return { real, stats: fs.statSync(real) };
  }

  // Synchronous reads are faster for many small files, and cannot run out of descriptors.
  function read(file: string): Buffer {
    const { real, stats } = locate(file);
    if (!stats.isFile()) throw unreadableLink(file);
    refuseIfTooLarge(file, stats.size);
    const content = fs.readFileSync(real);
    if (lfsPointerIn(content)) throw notPulled(file);
    return content;
  }

  return createSnapshot({ kind: 'working tree', files, ...known, isLink, read });
}

/** Bytes that are not UTF-8 were listed as U+FFFD, and by that name the system finds nothing. */
export function hasUndecodedName(root: string, file: string): boolean {
  return file.includes('\ufffd') && !fs.lstatSync(path.join(root, file), { throwIfNoEntry: false });
}

export function undecodedName(file: string): Unavailable {
  return new Unavailable(
    `The name of ${file} is not UTF-8, so it cannot be opened.`,
    'Rename it, or list it under "ignore" in .gates/config.yaml, with * for each \ufffd.',
  );
}
