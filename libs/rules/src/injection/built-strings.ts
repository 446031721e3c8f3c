import { operandsOf, type Code } from '#analysis';
import { HOLE, unwrapped, type Node } from '#languages';

/** A string as one function puts it together: its fixed text, with HOLE for each value that varies. */
export interface BuiltString {
  text: string;
  holes: Node[];
}

const DEEPEST = 8;
/** Variables that feed one another would otherwise take exponential time. */
const MOST_STEPS = 2000;
const MOST_PARTS = 200;
const VERB = /%(?:\[\d+\])?[-+# \d.]*[a-zA-Z]/g;
const FIXED: BuiltString = { text: '0', holes: [] };

function joined(parts: readonly BuiltString[]): BuiltString {
  const kept = parts.slice(0, MOST_PARTS);
  return { text: kept.map(({ text }) => text).join(''), holes: kept.flatMap(({ holes }) => holes) };
}

/** Follows templates, `+`, formats and local variables. */
export function builtString(code: Code, start: Node): BuiltString {
  let steps = MOST_STEPS;
  function build(written: Node, seen: readonly Node[]): BuiltString {
    const node = unwrapped(written);
    const hole = { text: HOLE, holes: [node] };
    const inner = (part: Node): BuiltString => build(part, [...seen, node]);
    const fill = (texts: string[], values: readonly (Node | undefined)[]): BuiltString =>
      joined(
        texts.flatMap((text, i) => [
          { text, holes: [] },
          ...(i === texts.length - 1 ? [] : [values[i] ? inner(values[i]) : FIXED]),
        ]),
      );
    if (seen.includes(node) || node.kind === 'number') return FIXED;
    if (node.kind === 'string') return { text: node.name.replaceAll(HOLE, ''), holes: [] };
    if (node.is('tagged')) return FIXED;
    if (steps-- < 0 || seen.length > DEEPEST) return hole;
    if (node.kind === 'template') return fill(node.name.split(HOLE), node.children);
    if (node.kind === 'choice') return joined(node.args.map(inner));
    if (node.kind === 'binary' && node.name === '+') return joined(operandsOf(node).map(inner));
    if (node.kind === 'call') {
      const at = /^fmt#Fprintf$/.test(code.foreignOrigin(node.first))
        ? 1
        : /^(fmt#Sprintf|util#format)$/.test(code.foreignOrigin(node.first))
          ? 0
          : -1;
      const format = at < 0 ? undefined : code.stringOf(node.args[at])?.replaceAll('%%', '');
      const values = (format?.match(VERB) ?? []).map((verb, i) =>
        /[svq]$/.test(verb)
          ? node.args[at + Number(/\[(\d+)\]/.exec(verb)?.[1] ?? i + 1)]
          : undefined,
      );
      return format === undefined ? hole : fill(format.split(VERB), values);
    }
    const binding =
      node.kind === 'name' || node.kind === 'member' ? code.bindingOf(node) : undefined;
    const writes =
      binding?.keys.length === 0 ? binding.writes.filter((write) => !write.contains(node)) : [];
    const values =
      writes.length > 0
        ? [binding?.value ?? [], writes.flatMap(({ last }) => last ?? [])].flat()
        : [code.valueOf(node)];
    const built = values[0] === node ? hole : joined(values.map(inner));
    // A variable that merely holds unknown values is the better name for them.
    return built.text.replaceAll(HOLE, '') === '' && built.holes.length > 0 ? hole : built;
  }
  return build(start, []);
}

/** The text that stands before an operand in the string that it is joined into. */
export function textBefore(code: Code, operand: Node): string | undefined {
  let whole = operand.parent;
  while (whole?.kind === 'binary' && whole.parent?.kind === 'binary' && whole.parent.name === '+')
    whole = whole.parent;
  if (!whole) return undefined;
  const { text, holes } = builtString(code, whole);
  const own = builtString(code, operand).holes[0];
  const at = own ? holes.indexOf(own) : -1;
  return at < 0
    ? undefined
    : text
        .split(HOLE)
        .slice(0, at + 1)
        .join(HOLE);
}
