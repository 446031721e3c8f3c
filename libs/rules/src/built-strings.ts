import { HOLE, unwrapped, type Node } from '#languages';
import { type Code } from '#analysis';
import { isHarmless, replacementOf } from './request-input';

/** A string as the code puts it together: its fixed text, with HOLE for each value that varies. */
export interface BuiltString {
  text: string;
  holes: Node[];
}

const DEEPEST = 8;
/** Variables that feed one another would otherwise take exponential time. */
const MOST_STEPS = 2000;
const MOST_HOLES = 200;
const VERB = /%(?:\[\d+\])?[-+# \d.]*[a-zA-Z]/g;
const FIXED: BuiltString = { text: '0', holes: [] };

function joined(parts: readonly BuiltString[]): BuiltString {
  const kept = parts.slice(0, MOST_HOLES);
  return { text: kept.map(({ text }) => text).join(''), holes: kept.flatMap(({ holes }) => holes) };
}

/** Follows templates, `+`, Sprintf and local variables. Constants and numbers leave no hole. */
export function builtString(
  code: Code,
  start: Node,
  seen: readonly Node[] = [],
  budget = { steps: MOST_STEPS },
): BuiltString {
  const node = unwrapped(start);
  const hole = { text: HOLE, holes: [node] };
  const build = (inner: Node): BuiltString => builtString(code, inner, [...seen, node], budget);
  const fill = (texts: string[], values: readonly (Node | undefined)[]): BuiltString =>
    joined(
      texts.flatMap((text, i) => [
        { text, holes: [] },
        ...(i === texts.length - 1 ? [] : [values[i] ? build(values[i]) : FIXED]),
      ]),
    );

  if (seen.includes(node) || node.kind === 'number' || isHarmless(node) || node.name === 'length')
    return FIXED;
  if (node.kind === 'string') return { text: node.name.replaceAll(HOLE, ''), holes: [] };
  if (budget.steps-- < 0 || seen.filter(({ kind }) => kind !== 'binary').length > DEEPEST)
    return hole;
  if (node.kind === 'template') return fill(node.name.split(HOLE), node.children);
  if (node.kind === 'choice') return joined(node.args.map(build));
  if (node.kind === 'binary')
    return /^(\+|\|\||\?\?)$/.test(node.name) ? joined(node.children.map(build)) : FIXED;
  if (node.kind === 'call' && code.callee(node) === 'fmt#Sprintf') {
    const format = code.stringOf(node.args[0])?.replaceAll('%%', '');
    const verbs = format?.match(VERB) ?? [];
    const values = verbs.map((verb, i) =>
      /[svq]$/.test(verb) ? node.args[Number(/\[(\d+)\]/.exec(verb)?.[1] ?? i + 1)] : undefined,
    );
    return format === undefined ? hole : fill(format.split(VERB), values);
  }
  if (node.kind !== 'name' && node.kind !== 'member') return hole;
  if (/^(number|boolean|bigint|bool|u?int\d*|float\d+|uuid\.UUID)$|^'/.test(code.typeOf(node)))
    return FIXED;
  const binding = code.bindingOf(node);
  const replacement = binding && replacementOf(binding, node);
  // Text that the code wrote survives a call such as `replace`, so only a bare value is replaced.
  if (replacement && (!binding.value || build(binding.value).text === HOLE)) {
    const built = build(replacement);
    return built.text === HOLE ? hole : built;
  }
  if (binding?.keys.length === 0 && (binding.value ?? binding.writes[0])) {
    const values = [
      binding.value,
      ...binding.writes.filter((write) => !write.contains(node)).map(({ last }) => last),
    ];
    const built = joined(values.flatMap((value) => (value ? build(value) : [])));
    // A variable that merely holds one unknown value is the better name for it.
    return built.text === HOLE ? hole : built;
  }
  const value = code.valueOf(node);
  return value === node ? hole : build(value);
}
