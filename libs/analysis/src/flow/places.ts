import { unwrapped, type Node } from '#languages';
import type { Code } from '../code';
import { ELEMENT, positionKey, type Keys } from '../names/keys';
import type { Binding } from '../names/scopes';

/** A variable, or a part of one. */
export interface Place {
  binding: Binding;
  keys: Keys;
}

/** The key that a member or an index takes from its object. */
export function keyOf(code: Code, { kind, name, last }: Node): string {
  if (kind === 'member') return name;
  return last?.kind === 'number'
    ? positionKey(Number(last.name))
    : (code.stringOf(last) ?? ELEMENT);
}

export function methodKey(code: Code, { name, args: [first] }: Node): string {
  return `${name}(${code.stringOf(first)?.slice(0, 80) ?? ''})`;
}

/** The place that an expression reads. A method's result counts as a part of its receiver. */
export function placeOf(code: Code, written: Node, keys: Keys = []): Place | undefined {
  const node = unwrapped(written);
  const { kind, first, receiver } = node;
  const binding = kind === 'name' || kind === 'member' ? code.bindingOf(node) : undefined;
  if (binding) return { binding, keys };
  if (kind === 'call') return receiver && placeOf(code, receiver, [methodKey(code, node), ...keys]);
  return first && (kind === 'member' || kind === 'index')
    ? placeOf(code, first, [keyOf(code, node), ...keys])
    : undefined;
}

/** The longest chain of members and indexes that starts at a name, and its keys. */
export function chainFrom(code: Code, name: Node): { top: Node; keys: Keys } {
  const keys: string[] = [];
  let top = name;
  for (let above = top.parent; above?.first === top; above = top.parent) {
    const isCallee = above.parent?.kind === 'call' && above.parent.first === above;
    if ((above.kind === 'member' && !isCallee) || above.kind === 'index')
      keys.push(keyOf(code, above));
    else if (unwrapped(above) === above) break;
    top = above;
  }
  return { top, keys };
}
