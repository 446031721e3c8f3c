import glob from 'fast-glob';
import { diskSnapshot } from './disk-snapshot';
import { readIgnoreFiles } from './ignore-files';
import type { Snapshot } from './snapshot';

/** The working tree of a folder that git does not know. It still honours .gitignore files. */
export async function walkDirectory(root: string): Promise<Snapshot> {
  const entries = await glob('**', {
    cwd: root,
    dot: true,
    onlyFiles: false,
    objectMode: true,
    followSymbolicLinks: false,
    ignore: ['**/node_modules/**', '**/.git/**', '**/.nx/**'],
  });
  const files = entries.filter(({ dirent }) => dirent.isFile() || dirent.isSymbolicLink());
  const everything = diskSnapshot(
    root,
    files.map((entry) => entry.path),
  );
  const isIgnored = await readIgnoreFiles(everything, '.gitignore');
  return diskSnapshot(
    root,
    everything.files.filter((file) => !isIgnored(file)),
  );
}
