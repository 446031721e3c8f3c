import { surfaceOf, type CodeFile, type Node } from '#languages';

/** The declarations that a module offers under such a name. */
export function exportsOf(file: CodeFile, name: RegExp): { name: string; node: Node }[] {
  return surfaceOf(file).declarations.flatMap(({ exportedAs, node }) =>
    exportedAs !== undefined && name.test(exportedAs) ? [{ name: exportedAs, node }] : [],
  );
}
