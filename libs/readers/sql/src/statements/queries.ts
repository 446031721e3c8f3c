import type { Node, RangeVar, SelectStmt } from 'libpg-query';
import { displayName, type Relation } from '../schema/objects';
import { quote } from '../text/clause';
import { allOf, as, columnNameOf, conjunctsOf, findAll, literalOf, wordsOf } from '../text/tree';
import type { Handlers, Session } from './session';

const CATALOG = /^(pg_|information_schema$)/;
const SMALL_BATCH = 1000;

function keyColumnOf({ constraints }: Relation): string {
  const [key, ...more] = constraints.find(({ kind }) => kind === 'primary')?.columns.values() ?? [];
  return key && more.length === 0 ? quote(key.name) : 'ctid';
}

/** Whether a WHERE clause picks a few rows through an index, or a batch of a stated size. */
function isNarrow(table: Relation, where: Node | undefined, batches: ReadonlySet<string>): boolean {
  const isIndexed = (node: Node | undefined): boolean => {
    const name = columnNameOf(node);
    if (name === undefined) return false;
    if (table.doubt !== undefined && name === 'id') return true;
    return name === 'ctid' || table.indexes.some(({ keys }) => keys[0]?.name === name);
  };
  const isBatch = (node: unknown): boolean =>
    findAll(node, 'SelectStmt').some(({ limitCount }) => limitCount) ||
    findAll(node, 'RangeVar').some(({ relname = '' }) => batches.has(relname));
  // In a block, a name that is no column of the table is a variable.
  const isFixed = (node: Node | undefined): boolean =>
    findAll(node, 'SubLink').length > 0 ||
    findAll(node, 'ColumnRef').every(({ fields = [] }) => {
      const [first = ''] = wordsOf(fields);
      return fields.length > 1 ? batches.has(first) : !table.columns.some((c) => c.name === first);
    });

  const limits = new Set<string>();
  return conjunctsOf(where).some((condition) => {
    const [logic, link, test] = [
      as(condition, 'BoolExpr'),
      as(condition, 'SubLink'),
      as(condition, 'A_Expr'),
    ];
    if (logic?.boolop === 'OR_EXPR')
      return logic.args?.every((arm) => isNarrow(table, arm, batches));
    if (link) return link.subLinkType === 'ANY_SUBLINK' && isBatch(link.subselect);
    if (literalOf(condition) === 'false') return true;
    const [column, value] = isIndexed(test?.lexpr)
      ? [test?.lexpr, test?.rexpr]
      : [test?.rexpr, test?.lexpr];
    if (!isIndexed(column) || !isFixed(value)) return false;
    const operator = wordsOf(test?.name)[0] ?? '';
    // A range counts once it has both ends, or runs from the start up to a small number.
    if (/^[<>]=?$/.test(operator)) limits.add(operator.charAt(0));
    const small = operator.startsWith('<') && Number(literalOf(value)) <= SMALL_BATCH;
    return operator === '=' || operator === 'BETWEEN' || limits.size === 2 || small;
  });
}

/** The names of the subqueries that have a LIMIT. */
function batchesIn(node: unknown): Set<string> {
  const limited = (query: Node | undefined): boolean => !!as(query, 'SelectStmt')?.limitCount;
  return new Set([
    ...findAll(node, 'CommonTableExpr').flatMap(
      (cte) => (limited(cte.ctequery) && cte.ctename) || [],
    ),
    ...findAll(node, 'RangeSubselect').flatMap(
      (sub) => (limited(sub.subquery) && sub.alias?.aliasname) || [],
    ),
  ]);
}

/** The tables that FROM names itself, leaving out those of its subqueries. */
function sourcesOf(from: readonly (Node | undefined)[] = []): RangeVar[] {
  return from.flatMap((node) => {
    const join = as(node, 'JoinExpr');
    return join ? sourcesOf([join.larg, join.rarg]) : (as(node, 'RangeVar') ?? []);
  });
}

function branchesOf(select: SelectStmt | undefined): SelectStmt[] {
  return select ? [select, ...branchesOf(select.larg), ...branchesOf(select.rarg)] : [];
}

/** `min` and `max` of an indexed column need one row each. */
function readsEndOfIndex({ indexes }: Relation, targets: Node[] | undefined): boolean {
  const extremes = findAll(targets, 'FuncCall')
    .filter(({ funcname }) => /^(min|max)$/.test(wordsOf(funcname).at(-1) ?? ''))
    .map(({ args }) => columnNameOf(args?.[0]));
  return (
    extremes.length > 0 &&
    extremes.length === findAll(targets, 'ColumnRef').length &&
    extremes.every((name) => indexes.some(({ keys: [first] }) => first && first.name === name))
  );
}

/** The live tables that a query reads from end to end. */
function tablesReadInFull(session: Session, query: unknown): Relation[] {
  const local = new Set(findAll(query, 'CommonTableExpr').map(({ ctename }) => ctename));
  const batches = batchesIn(query);
  const probes = new Set(
    findAll(query, 'SubLink')
      .filter(({ subLinkType }) => subLinkType === 'EXISTS_SUBLINK')
      .map(({ subselect }) => as(subselect, 'SelectStmt')),
  );
  return findAll(query, 'SelectStmt')
    .flatMap(branchesOf)
    .filter((select) => !select.limitCount && !(probes.has(select) && !select.whereClause))
    .flatMap(({ fromClause, whereClause, targetList }) => {
      const tables = sourcesOf(fromClause)
        .filter(
          ({ schemaname, relname = '' }) =>
            !CATALOG.test(schemaname ?? relname) && !local.has(relname),
        )
        .map((name) => session.find(session.schema.relations, name))
        .filter((table) => table !== undefined);
      if (
        tables.some(
          (table) => isNarrow(table, whereClause, batches) || readsEndOfIndex(table, targetList),
        )
      )
        return [];
      return tables.filter((table) => table.kind !== 'sequence' && session.isLive(table));
    });
}

function reportUnderLock(session: Session, table: Relation, verb: string): void {
  const lock = session.blockingLock(table);
  if (!lock || session.effects.some(({ kind }) => kind === 'backfill')) return;
  session.emit({ kind: 'backfill', ...session.on(table), lock, verb, key: keyColumnOf(table) });
}

/** Runs a query. Returns whether it reads the whole of a table that is in use. */
export function readTables(session: Session, query: unknown, verb: string): boolean {
  const [table] = tablesReadInFull(session, query);
  if (table) reportUnderLock(session, table, verb);
  return table !== undefined;
}

function write(session: Session, written: RangeVar | undefined): Relation {
  const table = session.relation(written);
  session.lock(table, 'ROW EXCLUSIVE');
  if (session.isLive(table)) session.emit({ kind: 'data-change', table: displayName(table) });
  return table;
}

interface RowChange {
  relation?: RangeVar;
  whereClause?: Node;
}

function changeRows(session: Session, node: RowChange, verb: string, joined: Node[] = []): void {
  const { relation, whereClause } = node;
  if (CATALOG.test(relation?.schemaname ?? relation?.relname ?? '')) return;
  const table = write(session, relation);
  if (verb === 'DELETE') session.schema.change(table, { seeded: false, filled: false });
  const everyRow = joined.length === 0 && (!whereClause || literalOf(whereClause) === 'true');
  if (session.isLive(table) && verb === 'DELETE' && everyRow) {
    session.emit({ kind: 'empty', verb, ...session.on(table) });
  } else if (session.isLive(table) && !isNarrow(table, whereClause, batchesIn(node))) {
    reportUnderLock(session, table, verb);
    session.emit({ kind: 'unbatched', table: displayName(table), verb, key: keyColumnOf(table) });
  } else if (!session.isLive(table)) {
    readTables(session, [node, { SelectStmt: { fromClause: joined } }], verb);
  }
}

export const QUERY_HANDLERS: Handlers = {
  InsertStmt(node, session) {
    const table = write(session, node.relation);
    if (as(node.selectStmt, 'SelectStmt')?.valuesLists)
      session.schema.change(table, { seeded: true });
    if (readTables(session, node, 'INSERT … SELECT'))
      session.schema.change(table, { filled: true });
  },
  UpdateStmt(node, session) {
    changeRows(session, node, 'UPDATE', node.fromClause);
  },
  DeleteStmt(node, session) {
    changeRows(session, node, 'DELETE', node.usingClause);
  },
  MergeStmt(node, session) {
    session.needsVersion(15, 'MERGE');
    write(session, node.relation);
    const fromClause = node.sourceRelation && [node.sourceRelation];
    readTables(session, [node, { SelectStmt: { fromClause } }], 'MERGE');
  },
};

/** The INSERT, UPDATE and DELETE statements in a WITH clause. */
export function writesInWith(node: Node): Node[] {
  const [body] = Object.values(node) as Pick<SelectStmt, 'withClause'>[];
  return allOf(body?.withClause?.ctes, 'CommonTableExpr').flatMap(({ ctequery }) =>
    ctequery && !('SelectStmt' in ctequery) ? ctequery : [],
  );
}
