import type { Node } from '#languages';

/** The operands of `a + b + c`, without a step for each. */
export function operandsOf(node: Node): Node[] {
  const later: Node[] = [];
  let left = node;
  for (; left.kind === 'binary' && left.name === '+' && left.first && left.last; left = left.first)
    later.push(left.last);
  return [left, ...later.reverse()];
}
