import type { Snapshot } from './snapshot';

// fast-glob and ignore take longer to load than a hook takes to run, and few hooks need them.

export async function walkDirectory(root: string): Promise<Snapshot> {
  return (await import('./walk.js')).walkDirectory(root);
}

/** A test for whether the ignore files of this name, such as .nxignore, exclude a path. */
export async function readIgnoreFiles(
  snapshot: Snapshot,
  name: string,
): Promise<(file: string) => boolean> {
  const present = snapshot.files.some((file) => file === name || file.endsWith(`/${name}`));
  return present
    ? (await import('./ignore-files.js')).readIgnoreFiles(snapshot, name)
    : () => false;
}
