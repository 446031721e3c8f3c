import { HOLE, type Node } from '#languages';
import { type Code } from '#analysis';

/** The text of a path, with HOLE for what is not known. */
export function pathText(code: Code, node: Node | undefined, depth = 0): string {
  const value = node && code.valueOf(node);
  if (!value || depth > 8) return HOLE;
  const inner = (part: Node | undefined): string => pathText(code, part, depth + 1);
  if (value.kind === 'string') return value.name;
  if (value.kind === 'array') return inner(value.first);
  if (value.kind === 'template')
    return value.children
      .reduce((text, part) => text.replace(HOLE, () => inner(part).replace(HOLE, '\0')), value.name)
      .replaceAll('\0', HOLE);
  if (value.kind === 'binary')
    return value.name === '+' ? value.children.map(inner).join('') : inner(value.last);
  const builds =
    value.kind === 'call' &&
    (value.name === 'Sprintf' || (value.args.length === 1 && /path|prefix|url/i.test(value.name)));
  return builds ? inner(value.args[0]) : HOLE;
}
