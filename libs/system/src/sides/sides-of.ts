import { once, parentOf } from '#core';
import { Node, type CodeFile, type Import, type Semantics } from '#languages';
import type { ProjectCode } from '../facts/project-code';
import { signsIn, type Signs } from './signs';

/** Whether code runs on a server, and not only in a browser. Give a node where you have one: a page's loader does. */
export type RunsOnServer = (place: CodeFile | Node) => boolean;

export function sidesOf(project: ProjectCode): RunsOnServer {
  const decided = once(() => {
    const signs = signsIn(project);
    const sides = followImports(project, signs);
    return { signs, sides, likeNeighbours: voteByFolder(sides) };
  });
  return (place) => {
    const { signs, sides, likeNeighbours } = decided();
    const file = place instanceof Node ? place.file : place;
    const parts = signs.serverParts.get(file);
    if (parts) return !(place instanceof Node) || parts.some((part) => part.contains(place));
    return sides.get(file) ?? likeNeighbours(file);
  };
}

/** True for a server's file and false for a browser's. A file runs where those that import it do. */
function followImports(
  { wide, resolve = () => [] }: ProjectCode,
  { ofFile, serverParts }: Signs,
): Map<CodeFile, boolean> {
  const marked = (sign: string): CodeFile[] =>
    wide.files.filter((file) => ofFile.get(file) === sign);
  const [browsers, interfaces] = [marked('browser'), marked('interface')];
  if (browsers.length + interfaces.length === 0) return new Map();

  const byPath = new Map(wide.files.map((file) => [file.path, file]));
  const loadedBy = (file: CodeFile, imports: readonly Import[] = file.imports): CodeFile[] =>
    imports
      .filter(({ node }) => node.name !== 'type')
      .flatMap(({ specifier }) => resolve(file.path, specifier))
      .flatMap((path) => byPath.get(path) ?? []);
  function reach(from: CodeFile[], enters: (file: CodeFile) => boolean): Set<CodeFile> {
    const reached = new Set(from.filter(enters));
    for (const file of reached)
      for (const next of loadedBy(file)) if (enters(next)) reached.add(next);
    return reached;
  }

  const imported = new Set(wide.files.flatMap((file) => loadedBy(file)));
  const inBrowser = reach(
    [...browsers, ...interfaces.filter((file) => !imported.has(file))],
    (file) => ofFile.get(file) !== 'server',
  );
  const ofLoaders = [...serverParts].flatMap(([file, parts]) => {
    const names = new Set(parts.flatMap((part) => part.all('name')).map(({ name }) => name));
    const needed = file.imports.filter(({ local }) => names.has(local));
    return loadedBy(file, needed);
  });
  const onServer = reach([...marked('server'), ...ofLoaders], (file) => {
    const sign = ofFile.get(file);
    return sign !== 'browser' && !(sign === 'interface' && inBrowser.has(file));
  });
  return new Map([
    ...[...interfaces, ...inBrowser].map((file) => [file, false] as const),
    ...[...onServer].map((file) => [file, true] as const),
  ]);
}

/** A file that shows nothing, and that no known file imports, is like most of those near it in its language. */
function voteByFolder(sides: ReadonlyMap<CodeFile, boolean>): (file: CodeFile) => boolean {
  const leads = new Map<Semantics, Map<string, number>>();
  for (const [{ path, semantics }, onServer] of sides) {
    const lead = leads.get(semantics) ?? new Map<string, number>();
    leads.set(semantics, lead);
    for (const folder of foldersOver(path))
      lead.set(folder, (lead.get(folder) ?? 0) + (onServer ? 1 : -1));
  }
  return ({ path, semantics }) => {
    const votes = foldersOver(path).map((folder) => leads.get(semantics)?.get(folder));
    return (votes.find((lead) => lead !== undefined) ?? 0) >= 0;
  };
}

function foldersOver(path: string): string[] {
  const folder = parentOf(path);
  return folder === path ? [] : [folder, ...foldersOver(folder)];
}
