import { memoise } from '#core';
import { BUILT_IN, type Node } from '#languages';

/** A test whose outcome is known at some place. */
export interface Condition {
  test: Node;
  holds: boolean;
  /** Set where `test` is the subject of a switch: it equals one of these. */
  among?: readonly Node[];
}

/** Whether a path that takes this statement is of no concern afterwards. */
type Ends = (statement: Node) => boolean;

export function branchesOf({ children, split }: Node): {
  test?: Node;
  then?: Node;
  otherwise?: Node;
} {
  return { test: children[split], then: children[split + 1], otherwise: children[split + 2] };
}

const casesOf = (node: Node): Node[] => node.childrenOf('block');

function subjectOf({ children, split }: Node): Node | undefined {
  return children[split]?.kind === 'other' ? undefined : children[split];
}

function jumps(node: Node): boolean {
  const { kind } = node;
  if (kind !== 'call') return kind === 'return' || kind === 'throw' || kind === 'continue';
  return (node.receiver?.kind ?? 'name') === 'name' && BUILT_IN.neverReturns.test(node.path);
}

/** Whether every path through a statement passes one that `ends`. */
export function always(statement: Node | undefined, ends: Ends): boolean {
  if (!statement) return false;
  if (ends(statement)) return true;
  const { kind, children } = statement;
  if (kind === 'block' || kind === 'catch') return children.some((child) => always(child, ends));
  if (kind === 'try') return children.slice(0, 2).every((child) => always(child, ends));
  if (kind === 'switch') {
    const cases = casesOf(statement);
    return (
      cases.some(({ name }) => name === 'default') &&
      cases.every((each) => isEmpty(each) || always(each, ends))
    );
  }
  if (kind !== 'if') return false;
  const { then, otherwise } = branchesOf(statement);
  return always(then, ends) && always(otherwise, ends);
}

/** An empty case falls into the next one. */
const isEmpty = ({ children, split, file }: Node): boolean =>
  children.length === split && !file.semantics.packages;

/** Whether the code after a statement is never reached from it. */
export const leaves = (statement: Node | undefined): boolean =>
  statement !== undefined && alwaysJumps(statement);
const alwaysJumps = memoise((statement: Node) => always(statement, jumps));

/** The statements that have always run before a node, the nearest first. */
export function* statementsBefore(node: Node): Iterable<Node> {
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    const isSequence = outer.kind === 'block' || outer.kind === 'file';
    const end = isSequence ? outer.children.indexOf(inner) : outer.kind === 'if' ? outer.split : 0;
    for (let at = end - 1; at >= 0; at--) {
      const statement = outer.children[at] as Node;
      if (statement.end <= node.start) yield statement;
    }
  }
}

/**
 * The tests that are known to hold, or to fail, where a node runs: those of the branches around it,
 * and those of earlier branches that left. `alsoEnds` names other statements that count as leaving.
 */
export function conditionsAt(node: Node, alsoEnds?: Ends): Condition[] {
  const ends: Ends = (statement) => jumps(statement) || alsoEnds?.(statement) === true;
  const found: Condition[] = [];
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent)
    found.push(...entering(outer, inner));
  for (const statement of statementsBefore(node)) found.push(...after(statement, ends));
  return found;
}

function entering(outer: Node, inner: Node): Condition[] {
  const { kind, first, name } = outer;
  if (kind === 'if' || kind === 'choice') {
    const { test, then, otherwise } = branchesOf(outer);
    return test && (inner === then || inner === otherwise) ? [{ test, holds: inner === then }] : [];
  }
  if (kind === 'binary' && first && inner !== first && /^(&&|\|\|)$/.test(name))
    return [{ test: first, holds: name === '&&' }];
  if (kind !== 'switch' || inner.kind !== 'block') return [];
  const [test, cases] = [subjectOf(outer), casesOf(outer)];
  const labels = inner.children.slice(0, inner.split);
  if (test) return labels.length > 0 ? [{ test, holds: true, among: labels }] : [];
  // With no subject, each label is a test.
  const earlier = cases.slice(0, inner.name === 'default' ? undefined : cases.indexOf(inner));
  return [
    ...earlier
      .flatMap((each) => each.children.slice(0, each.split))
      .map((label) => ({ test: label, holds: false })),
    ...(labels.length === 1 ? labels.map((label) => ({ test: label, holds: true })) : []),
  ];
}

function after(statement: Node | undefined, ends: Ends): Condition[] {
  if (statement?.kind === 'switch') {
    const [test, cases] = [subjectOf(statement), casesOf(statement)];
    const labelsOf = (blocks: Node[]): Node[] =>
      blocks.flatMap((each) => each.children.slice(0, each.split));
    if (!test)
      return labelsOf(cases.filter((each) => always(each, ends))).map((label) => ({
        test: label,
        holds: false,
      }));
    const isClosed = cases.some((each) => each.name === 'default' && always(each, ends));
    return isClosed ? [{ test, holds: true, among: labelsOf(cases) }] : [];
  }
  if (statement?.kind !== 'if') return [];
  const { test, then, otherwise } = branchesOf(statement);
  if (!test) return [];
  const breaks = (branch: Node | undefined): boolean =>
    always(branch, (each) => each.kind === 'break' || ends(each));
  if (breaks(then)) return [{ test, holds: false }, ...after(otherwise, ends)];
  return breaks(otherwise) ? [{ test, holds: true }] : [];
}
