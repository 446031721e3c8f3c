import type { Code } from '#analysis';
import type { Node } from '#languages';
import type { DeclaredRoute } from '#models';

const isPath = (node: Node | undefined): boolean =>
  /(^|\.)(pathname|(req|request|ctx)\.(url|path)|URL\.Path)$/.test(node?.path ?? '');

/** A server with no router compares the request's path itself. */
export function comparedPaths(code: Code): DeclaredRoute[] {
  return code.named('string', /^\/[\w/.-]*$/).flatMap((node) => {
    const { parent } = node;
    const compared =
      parent?.kind === 'binary' && /^[!=]==?$/.test(parent.name) && isPath(parent.first);
    const isCase = parent?.parent?.kind === 'switch' && parent.parent.children.some(isPath);
    return compared || isCase
      ? { method: 'ANY', path: node.name, node, handler: node.closest('function') }
      : [];
  });
}
