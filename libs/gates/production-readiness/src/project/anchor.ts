import { joinPath, parentOf, relativePath } from '#core';
import type { CodeFile, Node } from '#languages';
import type { ProjectCode } from '#system/facts';
import { mainFunctions } from './kind';

/** The project's entry point, or else its manifest. `start` is the call that starts its work. */
export function anchorOf(
  project: ProjectCode,
  root: string,
  judged: readonly string[],
  start: Node | undefined,
  servesFiles: boolean,
): string {
  const { files } = project.code;
  const starter = start && files.includes(start.file) ? start.file : undefined;
  const mains = mainFunctions(project.code)
    .map(({ file }) => file)
    .sort((a, b) => a.path.split('/').length - b.path.split('/').length);
  const entry =
    mains.find((main) => !start || loads(project, main, start.file)) ??
    starter ??
    (servesFiles ? [] : files).find(({ path }) =>
      /^(src\/|lib\/)?(index|main)\.\w+$/.test(relativePath(root, path)),
    );
  const manifest = ['go.mod', 'package.json', 'project.json']
    .map((name) => joinPath(root, name))
    .find((file) => judged.includes(file));
  return entry?.path ?? manifest ?? files[0]?.path ?? judged[0] ?? root;
}

function loads(
  { wide, resolve = () => [] }: ProjectCode,
  main: CodeFile,
  sought: CodeFile,
): boolean {
  const byPath = new Map(wide.files.map((file) => [file.path, file]));
  const reached = new Set(wide.files.filter(({ path }) => parentOf(path) === parentOf(main.path)));
  for (const { path, imports } of reached) {
    if (reached.has(sought)) return true;
    for (const next of imports.flatMap(({ specifier }) => resolve(path, specifier)))
      reached.add(byPath.get(next) ?? main);
  }
  return false;
}
