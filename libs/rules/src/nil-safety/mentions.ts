import { mentionsOf, type Code } from '#analysis';
import { unwrapped, type Node } from '#languages';

/** The places after a node that name the same variable as `variable`. */
export function mentionsAfter(code: Code, variable: Node, { end }: Node): Node[] {
  const binding = code.bindingOf(variable);
  return binding ? mentionsOf(binding).filter(({ start }) => start >= end) : [];
}

/** The name that a chain such as `(*a).b[c].d` starts with, or whatever else does. */
export function rootOf(written: Node): Node {
  const node = unwrapped(written);
  return (node.kind === 'member' || node.kind === 'index') && node.first
    ? rootOf(node.first)
    : node;
}

export function isAssigned(node: Node): boolean {
  return node.parent?.kind === 'assign' && node.parent.targets.includes(node);
}
