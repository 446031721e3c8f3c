import { memoise, unique, type Snapshot } from '#core';
import { parseFiles, type CodeFile, type ModuleResolver } from '#languages';
import { readTexts } from '#rules';

/** Many services share a library, so a batch parses it once. */
const parsedIn = memoise<Snapshot, Map<string, CodeFile | undefined>>(() => new Map());

/** The files of other projects that these files import, directly or not. */
export async function importedLibraries(
  snapshot: Snapshot,
  own: readonly CodeFile[],
  ownPaths: readonly string[],
  resolve: ModuleResolver,
): Promise<CodeFile[]> {
  const parsed = parsedIn(snapshot);
  const seen = new Set(ownPaths);
  const libraries: CodeFile[] = [];
  for (let frontier = own; frontier.length > 0;) {
    const imported = frontier.flatMap(({ path, imports }) =>
      imports.flatMap(({ specifier }) => resolve(path, specifier)),
    );
    const paths = unique(imported).filter((path) => !seen.has(path));
    const unread = paths.filter((path) => !parsed.has(path));
    const texts = (await readTexts(snapshot, '.', unread, [])).filter(
      (text) => text.role !== 'generated',
    );
    for (const path of unread) parsed.set(path, undefined);
    for (const file of await parseFiles(texts)) parsed.set(file.path, file);
    for (const path of paths) seen.add(path);
    frontier = paths.flatMap((path) => parsed.get(path) ?? []);
    libraries.push(...frontier);
  }
  return libraries;
}
