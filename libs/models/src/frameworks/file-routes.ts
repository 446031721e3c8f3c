import type { CodeFile } from '#languages';
import type { DeclaredRoute, RouteReader } from './routing';

const VERB = /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/;

/** The path of folders such as `(shop)/orders/[id]/[...rest]`. */
function pathOfFolders(folders: string): string {
  const segments = folders
    .split('/')
    .filter((segment) => !/^(\(.*\)|@.*|index|)$/.test(segment))
    .map((segment) =>
      segment
        .replace(/^\[{1,2}\.\.\..*/, '*')
        .replace(/\[\[(\w+)(?:=\w+)?\]\]/g, ':$1?')
        .replace(/\[([\w-]+)(?:=\w+)?\]/g, '{$1}'),
    );
  return `/${segments.join('/')}`;
}

/** The files whose path matches, each with the path that the pattern's first group gives. */
export function routeFiles(
  { files }: RouteReader,
  pattern: RegExp,
): { file: CodeFile; path: string }[] {
  return files.flatMap(({ file, path }) => {
    const found = pattern.exec(path);
    return found ? { file, path: pathOfFolders(found[1] ?? '') } : [];
  });
}

/** The routes of files that export a function for each method. */
export function exportedVerbs(reader: RouteReader, pattern: RegExp): DeclaredRoute[] {
  return routeFiles(reader, pattern).flatMap(({ file, path }) =>
    reader
      .exportsOf(file, VERB)
      .map(({ name, node, value }) => ({ method: name, path, node, handler: value })),
  );
}

/** The methods that a handler of every method compares the request's with, or else ANY. */
export function methodsTestedIn(file: CodeFile): string[] {
  const tested = file.all('string').filter(({ name, parent }) => {
    if (!VERB.test(name)) return false;
    // A function that builds the handler may be told its method.
    if (parent?.kind === 'property')
      return parent.name === 'method' && parent.scope.kind === 'file';
    const owner = parent?.kind === 'block' ? parent.parent : parent;
    const subject =
      owner?.kind === 'switch'
        ? owner.children[owner.split]
        : owner?.kind === 'binary'
          ? owner
          : undefined;
    return subject?.mentions(/^method$/) === true;
  });
  return tested.length > 0 ? [...new Set(tested.map(({ name }) => name))] : ['ANY'];
}
