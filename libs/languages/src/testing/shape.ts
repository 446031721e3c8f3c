import { parseFiles } from '../read-code';

const MARKS =
  `optional new tagged rest async static method getter arrow receiver result field embedded computed
  positional items keys declares enum`.split(/\s+/);

export const parse = async (path, text) => (await parseFiles([{ path, text }]))[0];

/** A node in one line: `kind:name/split+mark<declared>(children)`. Names and types show only their name. */
export function shape(node) {
  const { kind, name, split, declared, children } = node;
  return [
    kind === 'name' || kind === 'type' ? name : name ? `${kind}:${name}` : kind,
    split > 0 && kind !== 'assign' ? `/${split}` : '',
    ...MARKS.filter((mark) => node.is(mark)).map((mark) => `+${mark}`),
    declared ? `<${shape(declared)}>` : '',
    children.length > 0 ? `(${children.map(shape).join(' ')})` : '',
  ].join('');
}

/** What rules take for granted of any tree. */
export function faultsOf(file) {
  const faults = [];
  const lastStart = new Map();
  for (const node of file.everyNode()) {
    const { kind, start, end, children, parent, declared } = node;
    if (start < 0 || end < start || end > file.text.length)
      faults.push(`${kind} has the range ${start}-${end}`);
    if (start < (lastStart.get(kind) ?? 0)) faults.push(`${kind} at ${start} is out of order`);
    lastStart.set(kind, start);
    if (!parent && node !== file.root) faults.push(`${kind} at ${start} has no parent`);
    if (children.some((child) => child.parent !== node))
      faults.push(`${kind} at ${start} has another's child`);
    if (declared && !declared.closest('file'))
      faults.push(`The type of ${kind} at ${start} is in no file`);
  }
  return faults;
}
