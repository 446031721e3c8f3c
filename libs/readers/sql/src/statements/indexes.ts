import { columnOf, displayName, type Column, type Index, type Relation } from '../schema/objects';
import { keyOf } from '../schema/schema';
import { quote } from '../text/clause';
import { allOf, as, columnNamesIn, wordsOf } from '../text/tree';
import type { Handlers, Session } from './session';

const LONGEST_NAME = 63;

/** The name that PostgreSQL gives to an unnamed index or constraint. */
export function chooseName(
  { schema }: Session,
  table: Relation,
  columns: readonly string[],
  suffix: string,
): string {
  for (let attempt = 0; ; attempt++) {
    const label = suffix + (attempt === 0 ? '' : String(attempt));
    let [first, second] = [table.name, columns.join('_')];
    const room = LONGEST_NAME - label.length - (second ? 2 : 1);
    while (first.length + second.length > room) {
      if (first.length > second.length) first = first.slice(0, -1);
      else second = second.slice(0, -1);
    }
    const name = [first, second, label].filter(Boolean).join('_');
    const taken =
      schema.indexes.has(keyOf({ schema: table.schema, name })) ||
      table.constraints.some((constraint) => constraint.name === name);
    if (!taken) return name;
  }
}

/** A column that a statement needs. One that is not known is added, with no type. */
export function requireColumn(session: Session, table: Relation, name: string): Column {
  const found = columnOf(table, name);
  if (found) return found;
  const reason = `${displayName(table)} has no column ${quote(name)}.`;
  session.contradicts(table, reason, 'Check its spelling and its quotes, or add it first.');
  const column = { name };
  session.schema.change(table, { columns: [...table.columns, column] });
  return column;
}

export function addIndex(
  { schema, options }: Session,
  table: Relation,
  name: string,
  shape: Pick<Index, 'keys'> & Partial<Pick<Index, 'columns' | 'unique' | 'computed'>>,
): Index {
  const columns = shape.keys.filter((key) => key !== undefined);
  const named = { schema: table.schema, name, origin: options.origin };
  const index = { ...named, table, columns, unique: false, computed: false, ...shape };
  schema.put(schema.indexes, keyOf(index), index);
  schema.change(table, { indexes: [...table.indexes, index] });
  return index;
}

export function removeIndex({ schema }: Session, index: Index): void {
  schema.put(schema.indexes, keyOf(index), undefined);
  schema.change(index.table, { indexes: index.table.indexes.filter((each) => each !== index) });
}

export const INDEX_HANDLERS: Handlers = {
  IndexStmt(node, session) {
    const { idxname, concurrent, if_not_exists: ifNotExists } = node;
    const table = session.relation(node.relation);
    session.lock(table, concurrent ? 'SHARE UPDATE EXCLUSIVE' : 'SHARE');
    session.expectGuard(ifNotExists, 'CREATE INDEX IF NOT EXISTS');
    if (node.nulls_not_distinct) session.needsVersion(15, 'NULLS NOT DISTINCT');
    const taken = idxname && session.schema.indexes.get(keyOf({ ...table, name: idxname }));
    if (taken && !ifNotExists) {
      const reason = `The index ${quote(idxname)} already exists.`;
      session.contradicts(taken.table, reason, 'Give it another name, or drop the old one first.');
    }
    if (taken && (ifNotExists || session.guarded) && table.doubt === undefined) return;
    if (concurrent && table.partitionKey) {
      session.fail(
        `${displayName(table)} is partitioned, so it cannot be indexed CONCURRENTLY.`,
        `Create the index ON ONLY ${displayName(table)}, build one CONCURRENTLY on each ` +
          'partition, and attach each with ALTER INDEX … ATTACH PARTITION.',
      );
    }

    const elements = allOf(node.indexParams, 'IndexElem');
    const included = allOf(node.indexIncludingParams, 'IndexElem').flatMap(
      ({ name }) => name ?? [],
    );
    const keys = elements.map(({ name }) =>
      name ? requireColumn(session, table, name) : undefined,
    );
    const others = [...included, ...columnNamesIn([elements, node.whereClause])];
    const words = elements.map(
      ({ name, expr }) => name ?? wordsOf(as(expr, 'FuncCall')?.funcname).at(-1) ?? 'expr',
    );
    const name = idxname ?? chooseName(session, table, [...words, ...included], 'idx');
    const shape = {
      keys,
      columns: [...keys, ...others.map((other) => columnOf(table, other))].filter((each) => !!each),
      unique: node.unique ?? false,
      computed: keys.includes(undefined) || node.whereClause !== undefined,
    };
    const partitioned = table.partitionKey !== undefined;
    // ON ONLY makes an empty index, and a partition's matching index is adopted.
    const buildsNothing =
      partitioned &&
      (!node.relation?.inh ||
        (table.children.length > 0 && table.children.every((child) => hasIndexLike(child, shape))));
    addIndex(session, table, name, shape);
    if (!concurrent && !buildsNothing && session.holdsRows(table)) {
      session.emit({ kind: 'index', ...session.on(table), partitioned });
    }
  },
};

export function hasIndexLike(
  table: Relation,
  wanted: Pick<Index, 'keys' | 'unique' | 'computed'>,
): boolean {
  const shapeOf = ({ keys, unique, computed }: typeof wanted): string =>
    JSON.stringify([keys.map((key) => key?.name), unique, computed]);
  return table.indexes.some((index) => shapeOf(index) === shapeOf(wanted));
}
