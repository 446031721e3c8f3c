import type { Code } from '#analysis';
import type { CodeFile, Node } from '#languages';
import { CALLED_BY_NAME } from '#models';

/**
 * Whether a program reaches a node. A top-level declaration is reached when reached code names it.
 * Methods and classes of the project itself always count, since frameworks call them by reflection.
 */
export function livenessIn(wide: Code, own: ReadonlySet<CodeFile>): (node: Node) => boolean {
  const live = new Set<Node>();

  function isLive(node: Node, visited: Set<Node>): boolean {
    const declaration = declarationAround(node);
    if (!declaration || live.has(declaration)) return true;
    if (visited.has(declaration)) return false;
    visited.add(declaration);
    const name = declaration.kind === 'assign' ? (declaration.first?.name ?? '') : declaration.name;
    const reached =
      isRoot(declaration, name) ||
      mentionsOf(name).some(
        (mention) =>
          !declaration.contains(mention) && (isCalledOnLoad(mention) || isLive(mention, visited)),
      );
    if (reached) live.add(declaration);
    return reached;
  }

  function isCalledOnLoad(mention: Node): boolean {
    return (
      own.has(mention.file) &&
      mention.parent?.kind === 'call' &&
      mention.parent.first === mention &&
      mention.scope.kind === 'file'
    );
  }

  function isRoot(node: Node, name: string): boolean {
    const { kind, parent, file } = node;
    if (name === '' || (file.semantics.packages && /^(main|init)$/.test(name))) return true;
    return (
      own.has(file) &&
      (kind === 'class' ||
        parent?.name === 'default' ||
        (parent?.kind === 'export' && CALLED_BY_NAME.test(name)) ||
        node.is('method'))
    );
  }

  function mentionsOf(name: string): Node[] {
    const aliases = wide.files.flatMap(({ imports }) =>
      imports.filter(({ member, local }) => member === name && local !== name),
    );
    return [name, ...aliases.map(({ local }) => local)].flatMap((each) => [
      ...wide.named('name', each),
      ...wide.named('member', each),
    ]);
  }

  return (node) => isLive(node, new Set());
}

/** The declaration that holds a node. Other top-level code runs when its file loads. */
function declarationAround(node: Node): Node | undefined {
  let top = node;
  while (top.parent && top.parent.kind !== 'file' && top.parent.kind !== 'export') top = top.parent;
  if (top.kind === 'function' || top.kind === 'class') return top;
  if (top.kind !== 'assign' || top.name === '=') return undefined;
  const inFunction = top.last?.kind === 'function';
  return inFunction ||
    (top.parent?.kind === 'export' && !top.calls(/^(listen|serve|start|init|on|once|handle)$/))
    ? top
    : undefined;
}
