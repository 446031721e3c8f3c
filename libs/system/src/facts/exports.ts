import type { CodeFile, Node } from '#languages';

/** What a module offers under such a name: its declaration, and its value where the file has one. */
export function exportsOf(
  file: CodeFile,
  name: RegExp | string,
): { name: string; node: Node; value?: Node }[] {
  const topLevel = (kind: 'assign' | 'function'): Node[] =>
    file.all(kind).filter(({ scope }) => scope.kind === 'file');
  return file.exports
    .filter((each) => (typeof name === 'string' ? each.name === name : name.test(each.name)))
    .map(({ name, node, local, value }) => {
      const declaration =
        topLevel('function').find((fn) => fn.name === local) ??
        topLevel('assign').find(({ first }) => first?.name === local);
      const held = value ?? (declaration?.kind === 'assign' ? declaration.values[0] : declaration);
      return { name, node: declaration ?? node, ...(held && { value: held }) };
    });
}
