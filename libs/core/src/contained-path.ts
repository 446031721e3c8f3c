import fs from 'node:fs';
import path from 'node:path';
import { GatesError } from './errors';
import { selfAndAncestors, toWorkspacePath } from './paths';

/**
 * The absolute path of a workspace's file, which need not exist. It refuses a path that would leave
 * the workspace, or enter git's own folder, by its name or through a symbolic link.
 */
export function containedPath(root: string, file: string): string {
  const absolute = path.resolve(root, file);
  const inside = toWorkspacePath(root, absolute);
  if (inside === undefined)
    throw new GatesError(`${file} is outside the workspace.`, 'Name a path inside it.');
  if (isGits(inside)) throw new GatesError(`${file} is in git's own folder.`, 'Name another path.');

  for (const step of selfAndAncestors(inside).slice(0, -1).reverse()) {
    const stats = fs.lstatSync(path.join(root, step), { throwIfNoEntry: false });
    if (stats?.isSymbolicLink() && !leadsInside(root, step)) {
      throw new GatesError(
        `${step} is a symbolic link that does not lead to a place in the workspace.`,
        'Put a real file or folder there.',
      );
    }
    if (!stats || stats.isFile()) break;
  }
  return absolute;
}

/** On macOS and Windows, `.GIT` is the same folder. */
function isGits(file: string): boolean {
  return /(^|\/)\.git(\/|$)/i.test(file);
}

function leadsInside(root: string, link: string): boolean {
  try {
    const target = fs.realpathSync.native(path.join(root, link));
    const inside = toWorkspacePath(fs.realpathSync.native(root), target);
    return inside !== undefined && !isGits(inside);
  } catch {
    // It is a loop, or leads to nothing. A write would create its target, wherever that is.
    return false;
  }
}
