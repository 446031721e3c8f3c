import { joinPath, memoise, nameOf, parentOf, readText, type Snapshot } from '#core';
import { includesOf, MAKEFILE_NAMES, parseMakefiles, type MakeTargets } from './makefile';

export interface Makefile {
  /** The makefile itself, then all that it may include. */
  files: string[];
  targets: MakeTargets;
}

const partsIn = memoise(({ files }: Snapshot) =>
  files.filter((file) => /\.(mk|make)$|(^|\/)Makefile[.-]\w+$/.test(file)),
);

export async function readMakefile(
  snapshot: Snapshot,
  directory: string,
): Promise<Makefile | undefined> {
  const main = MAKEFILE_NAMES.map((name) => joinPath(directory, name)).find((file) =>
    snapshot.has(file),
  );
  if (main === undefined) return undefined;
  const files = new Set([main]);
  const texts: string[] = [];
  // The set grows as it is walked.
  for (const file of files) {
    const text = await readText(snapshot, file);
    texts.push(text);
    for (const included of includesOf(text).flatMap((path) => resolve(snapshot, directory, path)))
      files.add(included);
  }
  return { files: [...files], targets: parseMakefiles(texts) };
}

/** Where a path is computed, as in `$(ROOT)/mk/go.mk`, the part that is known must do. */
function resolve(snapshot: Snapshot, directory: string, path: string): string[] {
  const exact = joinPath(directory, path);
  if (snapshot.has(exact)) return [exact];
  const known = path.replace(/^.*[)}]\/?/, '').replace(/^(\.\.?\/)+/, '');
  if (!/[$)}*]/.test(path) || known === '') return [];

  const endsWith = (file: string, ending: string): boolean => `/${file}`.endsWith(`/${ending}`);
  if (!known.includes('*')) return partsIn(snapshot).filter((file) => endsWith(file, known));
  const [folder, extension] = [parentOf(known), nameOf(known).replace(/^.*\*/, '')];
  return partsIn(snapshot).filter(
    (file) =>
      file.endsWith(extension) &&
      (folder === '.' ? parentOf(file) === directory : endsWith(parentOf(file), folder)),
  );
}
