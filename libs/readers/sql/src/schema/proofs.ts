import type { Node, PartitionBoundSpec } from 'libpg-query';
import { quote, quoteLiteral } from '../text/clause';
import {
  as,
  columnNameOf,
  conjunctsOf,
  isNull,
  literalOf,
  withoutCasts,
  wordsOf,
} from '../text/tree';
import { columnOf, type Relation } from './objects';

// What a table's validated CHECK constraints let PostgreSQL conclude without reading its rows.

type Fact = { operator: string; values: string[] };

const MIRRORED: Record<string, string> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '=': '=' };
const NEGATED: Record<string, string> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '=': '<>' };

/** The conditions on a column, each with the name that the column has in it. */
function conditionsOn(table: Relation, name: string | undefined): [Node, string][] {
  const column = columnOf(table, name);
  if (!column || table.doubt !== undefined) return [];
  return table.constraints.flatMap(({ validated, condition, columns }) => {
    const written = [...columns].find(([, each]) => each === column)?.[0];
    if (!validated || written === undefined) return [];
    return conjunctsOf(condition).map((node): [Node, string] => [node, written]);
  });
}

function negate(node: Node): Node {
  return { BoolExpr: { boolop: 'NOT_EXPR', args: [node] } };
}

function factsIn(node: Node | undefined, column: string): Fact[] {
  const isColumn = (side: Node | undefined): boolean => columnNameOf(withoutCasts(side)) === column;
  const [test, logic, comparison] = [
    as(node, 'NullTest'),
    as(node, 'BoolExpr'),
    as(node, 'A_Expr'),
  ];
  if (test && columnNameOf(test.arg) === column) {
    return [{ operator: test.nulltesttype ?? '', values: [] }];
  }
  if (logic?.boolop === 'NOT_EXPR') {
    const inner = as(logic.args?.[0], 'BoolExpr');
    if (inner?.boolop === 'OR_EXPR')
      return (inner.args ?? []).flatMap((arm) => factsIn(negate(arm), column));
    return factsIn(logic.args?.[0], column).flatMap(({ operator, values }, _, all) => {
      const opposite = operator === 'IS_NULL' ? 'IS_NOT_NULL' : NEGATED[operator];
      return opposite && all.length === 1 ? { operator: opposite, values } : [];
    });
  }
  if (!comparison) return [];

  const written = wordsOf(comparison.name)[0] ?? '';
  const mirrored = isColumn(comparison.rexpr);
  if (!mirrored && !isColumn(comparison.lexpr)) return [];
  const other = withoutCasts(mirrored ? comparison.lexpr : comparison.rexpr);
  const items = as(other, 'List')?.items ?? as(other, 'A_ArrayExpr')?.elements ?? [other];
  const values = items.map(literalOf);
  if (!values.every((value) => value !== undefined)) return [];
  if (written !== 'BETWEEN') {
    return [{ operator: mirrored ? (MIRRORED[written] ?? written) : written, values }];
  }
  return ['>=', '<='].map((operator, at) => ({ operator, values: values.slice(at, at + 1) }));
}

function factsAbout(table: Relation, name: string | undefined): Fact[] {
  return conditionsOn(table, name).flatMap(([node, written]) => factsIn(node, written));
}

export function checkRulesOutNull(table: Relation, name: string | undefined): boolean {
  return factsAbout(table, name).some(({ operator }) => operator === 'IS_NOT_NULL');
}

function compare(a: string, b: string): number {
  const numeric = Number(a) - Number(b);
  if (!Number.isNaN(numeric)) return numeric;
  const [left = '', right = ''] = [a, b].map((text) => text.replace(/[ T]00:00(:00)?$/, ''));
  return left < right ? -1 : Number(left > right);
}

function provesAtLeast({ operator, values }: Fact, limit: string): boolean {
  return ['>=', '>', '='].includes(operator) && values.every((each) => compare(each, limit) >= 0);
}

function provesBelow({ operator, values }: Fact, limit: string): boolean {
  if (operator === '<') return values.every((each) => compare(each, limit) <= 0);
  return ['<=', '='].includes(operator) && values.every((each) => compare(each, limit) < 0);
}

function soleKey({ partitionKey }: Relation): string | undefined {
  return partitionKey?.length === 1 ? partitionKey[0]?.name : undefined;
}

/** MINVALUE and MAXVALUE give no limit. */
function limitsOf(bound: PartitionBoundSpec): (string | undefined)[] {
  return [bound.lowerdatums, bound.upperdatums].map((datums) => literalOf(datums?.[0]));
}

/** True only where two partitions are known to claim the same rows. */
export function overlaps(a: PartitionBoundSpec, b: PartitionBoundSpec): boolean {
  if (a.is_default || b.is_default) return a.is_default === b.is_default;
  const listed = new Set(a.listdatums?.flatMap((datum) => literalOf(datum) ?? []));
  if (b.listdatums) return b.listdatums.some((datum) => listed.has(literalOf(datum) ?? '\0'));
  const [[aFrom, aTo], [bFrom, bTo]] = [limitsOf(a), limitsOf(b)];
  if (!aFrom || !aTo || !bFrom || !bTo) return false;
  // The order of other text depends on its type and collation.
  const comparable = [/^-?\d+$/, /^\d{4}-\d\d-\d\d$/].some((form) =>
    [aFrom, aTo, bFrom, bTo].every((limit) => form.test(limit)),
  );
  return comparable && compare(aFrom, bTo) < 0 && compare(bFrom, aTo) < 0;
}

export function provesInside(
  table: Relation,
  parent: Relation,
  bound: PartitionBoundSpec,
): boolean {
  const key = soleKey(parent);
  if (key === undefined || bound.strategy === 'h' || bound.is_default) return false;
  const facts = factsAbout(table, key);
  const nullIsCovered =
    columnOf(table, key)?.notNull ||
    checkRulesOutNull(table, key) ||
    bound.listdatums?.some(isNull);
  if (!nullIsCovered) return false;
  if (bound.listdatums) {
    const listed = new Set(bound.listdatums.map(literalOf));
    return facts.some((fact) => fact.operator === '=' && fact.values.every((v) => listed.has(v)));
  }
  const [lower, upper] = limitsOf(bound);
  return (
    (lower === undefined || facts.some((fact) => provesAtLeast(fact, lower))) &&
    (upper === undefined || facts.some((fact) => provesBelow(fact, upper)))
  );
}

export function provesOutside(
  table: Relation,
  parent: Relation,
  bound: PartitionBoundSpec,
): boolean {
  const [lower, upper] = limitsOf(bound);
  const listed = bound.listdatums?.map(literalOf);
  const excludes = (fact: Fact): boolean => {
    if (listed) {
      if (fact.operator === '=') return !fact.values.some((value) => listed.includes(value));
      return fact.operator === '<>' && listed.every((v) => v && fact.values.includes(v));
    }
    return (
      (lower !== undefined && provesBelow(fact, lower)) ||
      (upper !== undefined && provesAtLeast(fact, upper))
    );
  };
  return conditionsOn(table, soleKey(parent)).some(([node, column]) =>
    alternativesOf(node).every((each) => factsIn(each, column).some(excludes)),
  );
}

/** The conditions of which one must hold: the arms of `a OR b`, or of `NOT (a AND b)`. */
function alternativesOf(node: Node): Node[] {
  const logic = as(node, 'BoolExpr');
  if (logic?.boolop === 'OR_EXPR') return logic.args ?? [];
  if (logic?.boolop !== 'NOT_EXPR') return [node];
  return conjunctsOf(logic.args?.[0])
    .filter((each) => !('NullTest' in each))
    .map(negate);
}

/** A partition's bound as the condition of a CHECK constraint. */
export function describeBound(parent: Relation, bound: PartitionBoundSpec): string {
  const name = soleKey(parent);
  if (name === undefined || bound.strategy === 'h' || bound.is_default) {
    return '<the bounds of the partition>';
  }
  const key = quote(name);
  const [lower, upper] = limitsOf(bound);
  const listed = bound.listdatums?.flatMap((datum) => literalOf(datum) ?? []).map(quoteLiteral);
  return [
    `${key} IS NOT NULL`,
    listed && `${key} IN (${listed.join(', ')})`,
    lower && `${key} >= ${quoteLiteral(lower)}`,
    upper && `${key} < ${quoteLiteral(upper)}`,
  ]
    .filter(Boolean)
    .join(' AND ');
}
