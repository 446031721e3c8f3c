import { isGoFile, memoise, parentOf, unique, type Location } from '#core';
import { Code } from '#analysis';
import {
  codeOnly,
  isCodeFile,
  locationOf,
  signatureOf,
  surfaceOf,
  type CodeFile,
  type Declaration,
  type Import,
  type Node,
} from '#languages';
import { codeEdits, type Review } from './review';
import type { Tree } from './tree';

/** A place where a file uses what another exports. */
export interface Use {
  place: Location;
  /** The calls of it in that file. */
  calls: Node[];
  before: Declaration;
  /** Undefined where the import now leads to nothing. */
  after: Declaration | undefined;
}

/** A module that cannot be read whole may well have the name. */
type Lookup = Declaration | 'unknown' | undefined;

async function lookUp(
  tree: Tree,
  from: string,
  specifier: string,
  name: string,
  seen = new Set<string>(),
): Promise<Lookup> {
  const paths = (await tree.resolver())(from, specifier).filter(
    (path) => !path.endsWith('_test.go') || parentOf(path) === parentOf(from),
  );
  let found: Lookup;
  for (const path of paths) {
    if (seen.has(`${path}#${name}`)) continue;
    seen.add(`${path}#${name}`);
    if (isGoFile(path) && (await tree.text(path))?.includes(name) === false) continue;
    const file = await tree.file(path);
    const inFile = file ? await lookUpIn(tree, file, name, seen) : 'unknown';
    if (typeof inFile === 'object') return inFile;
    found ??= inFile;
  }
  return found;
}

async function lookUpIn(
  tree: Tree,
  file: CodeFile,
  name: string,
  seen: Set<string>,
): Promise<Lookup> {
  const { declarations, reexports, open } = surfaceOf(file);
  // The last of a function's overloads is its body.
  const own = declarations.findLast(({ exportedAs }) => exportedAs === name);
  if (own) return own;
  let found: Lookup = open ? 'unknown' : undefined;
  for (const { exportedAs, member, specifier, node } of reexports) {
    if (exportedAs !== name && exportedAs !== '*') continue;
    const isLocal = (await tree.resolver())(file.path, specifier).length > 0;
    const inner = isLocal
      ? await lookUp(tree, file.path, specifier, exportedAs === '*' ? name : member, seen)
      : 'unknown';
    if (typeof inner === 'object') return inner;
    if (exportedAs === name) return { name, node, exportedAs };
    found ??= inner;
  }
  return found;
}

/** The names that a module gives out, with those of the modules that it passes on whole. */
async function namesOf(
  tree: Tree,
  path: string,
  seen = new Set([path]),
): Promise<Map<string, string>> {
  const file = await tree.file(path);
  const { declarations = [], reexports = [] } = file ? surfaceOf(file) : {};
  const names = new Map(
    declarations.flatMap(({ exportedAs, node }) =>
      exportedAs === undefined ? [] : [[exportedAs, signatureOf(node) ?? ''] as const],
    ),
  );
  for (const { exportedAs, specifier } of reexports) {
    const [inner] = (await tree.resolver())(path, specifier);
    if (exportedAs !== '*') names.set(exportedAs, specifier);
    else if (inner !== undefined && !seen.has(inner))
      for (const [name, signature] of await namesOf(tree, inner, seen.add(inner)))
        names.set(name, signature);
  }
  return names;
}

/** The words to search for: each name that went or changed, and the file of such a default. */
async function changedNames(review: Review): Promise<string[]> {
  const words: string[] = [];
  for (const { before, after } of codeEdits(review, 'production', 'generated')) {
    if (!before) continue;
    const now = after?.path === before.path ? await namesOf(review.after, after.path) : undefined;
    const stem = before.path.replace(/(\/index)?\.\w+$/, '').replace(/^.*\//, '');
    for (const [name, signature] of await namesOf(review.before, before.path))
      if (now?.get(name) !== signature) words.push(name === 'default' ? stem : name);
  }
  return unique(words);
}

/** What a file takes from each of its imports: the exported name, where, and the calls of it. */
function* takenBy(file: CodeFile, imported: Import): Iterable<[string, number, Node[]]> {
  const { local, member, node, isNamespace } = imported;
  const code = Code.of([file]);
  const isImport = (name: Node | undefined): boolean =>
    name?.kind === 'name' && name.name === local && !code.bindingOf(name);
  if (local === '') {
    for (const passed of surfaceOf(file).reexports)
      if (passed.node === node && passed.member !== '*') yield [passed.member, node.start, []];
  } else if (!isNamespace) {
    yield [
      member || 'default',
      node.start,
      file.all('call').filter(({ first }) => isImport(first)),
    ];
  } else {
    const shadowed = new Set(
      file
        .all('name')
        .filter((name) => name.name === local && !isImport(name))
        .map(({ start }) => start),
    );
    const seen = new Set<string>();
    // The tree leaves out some types, such as constraints, so the text is searched.
    for (const { 1: owner, 2: name = '', index } of codeOnly(file).matchAll(
      /(?<![\w$.])([\w$]+)\.([\w$]+)/g,
    )) {
      if (owner !== local || shadowed.has(index) || seen.has(name)) continue;
      seen.add(name);
      yield [
        name,
        index,
        file.all('call').filter((call) => call.name === name && isImport(call.receiver)),
      ];
    }
  }
}

/** The uses, anywhere in the workspace, of the exports that this project's change removed or altered. */
export const usesOfChangedExports = memoise(async (review: Review): Promise<Use[]> => {
  const { before, after, context, projectOf } = review;
  const words = await changedNames(review);
  if (words.length === 0) return [];
  const sources = context.workspace.projects.flatMap(({ files }) => files).filter(isCodeFile);
  const uses: Use[] = [];
  for (const file of await after.files(
    await after.matching(sources, (text) => words.some((word) => text.includes(word))),
  )) {
    for (const imported of file.imports) {
      const [module] = (await before.resolver())(file.path, imported.specifier);
      if (module === undefined) continue;
      for (const [name, offset, calls] of takenBy(file, imported)) {
        if (name !== 'default' && !words.includes(name)) continue;
        const was = await lookUp(before, file.path, imported.specifier, name);
        const is = await lookUp(after, file.path, imported.specifier, name);
        if (typeof was !== 'object' || is === 'unknown') continue;
        // Another project may have changed an export of the same name.
        if ([module, was.node.file.path].some((path) => projectOf(path) === context.project.name))
          uses.push({
            place: calls[0] ? locationOf(calls[0]) : file.locate(offset),
            calls,
            before: was,
            after: is,
          });
      }
    }
  }
  return uses;
});
