import type { Node } from 'libpg-query';

/** The body of each kind of node in the parser's tree. */
export type Nodes = { [Each in Node as keyof Each]: Each[keyof Each] };

/** A node's body, if it is of this kind. */
export function as<Kind extends keyof Nodes>(
  node: Node | undefined,
  kind: Kind,
): Nodes[Kind] | undefined {
  return (node as Partial<Nodes> | undefined)?.[kind];
}

export function allOf<Kind extends keyof Nodes>(
  nodes: readonly Node[] | undefined,
  kind: Kind,
): Nodes[Kind][] {
  return (nodes ?? []).map((node) => as(node, kind)).filter((body) => body !== undefined);
}

/** Every node of a kind at any depth. It uses no recursion, as a long expression is a deep tree. */
export function findAll<Kind extends keyof Nodes>(root: unknown, kind: Kind): Nodes[Kind][] {
  const found: Nodes[Kind][] = [];
  const pending = [root];
  for (const value of pending) {
    if (typeof value !== 'object' || value === null) continue;
    if (kind in value) found.push((value as Nodes)[kind]);
    for (const child of Object.values(value)) if (typeof child === 'object') pending.push(child);
  }
  return found;
}

export function wordsOf(nodes: readonly Node[] | undefined): string[] {
  return allOf(nodes, 'String').map(({ sval = '' }) => sval);
}

/** The parts of a name, in any of the forms that DROP and RENAME hold it. */
export function nameParts(node: Node | undefined): string[] {
  return wordsOf(
    as(node, 'List')?.items ??
      as(node, 'TypeName')?.names ??
      as(node, 'ObjectWithArgs')?.objname ??
      (node && [node]),
  );
}

export function withoutCasts(node: Node | undefined): Node | undefined {
  const cast = as(node, 'TypeCast');
  return cast ? withoutCasts(cast.arg) : node;
}

/** The text of a literal. The parser leaves out a zero, a false and an empty string. */
export function literalOf(node: Node | undefined): string | undefined {
  const value = as(withoutCasts(node), 'A_Const');
  if (value?.ival) return String(value.ival.ival ?? 0);
  if (value?.boolval) return String(value.boolval.boolval ?? false);
  if (value?.sval) return value.sval.sval ?? '';
  return value?.fval?.fval;
}

export function isNull(node: Node | undefined): boolean {
  return as(withoutCasts(node), 'A_Const')?.isnull === true;
}

/** The column that an expression consists of. */
export function columnNameOf(node: Node | undefined): string | undefined {
  return as(as(node, 'ColumnRef')?.fields?.at(-1), 'String')?.sval;
}

export function columnNamesIn(root: unknown): string[] {
  return findAll(root, 'ColumnRef').flatMap((ref) => columnNameOf({ ColumnRef: ref }) ?? []);
}

/** The conditions that must all hold for this one to. */
export function conjunctsOf(node: Node | undefined): Node[] {
  const joined = as(node, 'BoolExpr');
  if (joined?.boolop === 'AND_EXPR') return (joined.args ?? []).flatMap(conjunctsOf);
  return node ? [node] : [];
}

export function optionOf(options: readonly Node[] | undefined, name: string): string | undefined {
  const option = allOf(options, 'DefElem').find(({ defname }) => defname === name);
  if (!option?.arg) return option && 'true';
  const { arg } = option;
  if ('Boolean' in arg) return String(arg.Boolean.boolval ?? false);
  return 'Integer' in arg ? String(arg.Integer.ival ?? 0) : (nameParts(arg)[0] ?? '');
}

export function isOn(options: readonly Node[] | undefined, name: string): boolean {
  return !/^(false|off|0)$/i.test(optionOf(options, name) ?? 'false');
}
