import type { CreateStmt, IntoClause, Node, TableLikeClause } from 'libpg-query';
import { columnOf, displayName, type Column, type Relation } from '../schema/objects';
import { keyOf } from '../schema/schema';
import { quote } from '../text/clause';
import { allOf, as, columnNameOf, findAll, wordsOf } from '../text/tree';
import { defineColumn } from './columns';
import { addColumnConstraints, addConstraint } from './constraints';
import { addIndex, chooseName } from './indexes';
import { addPartition } from './partitions';
import { readTables } from './queries';
import { attach, createRelation, createUnlessPresent } from './relations';
import type { Handlers, Session } from './session';

const LIKE_CONSTRAINTS = 1 << 2;
const LIKE_INDEXES = 1 << 6;

function copyColumns(session: Session, table: Relation, source: Relation): void {
  const { origin } = session.options;
  const copies = source.columns
    .filter(({ name }) => !columnOf(table, name))
    .map((column): Column => ({ ...column, origin, generatedFrom: undefined }));
  session.schema.change(table, { columns: [...table.columns, ...copies], inexact: true });
}

function copyLike(session: Session, table: Relation, like: TableLikeClause): void {
  const source = session.relation(like.relation);
  const own = (column: Column | undefined): Column | undefined => columnOf(table, column?.name);
  const options = like.options ?? 0;
  copyColumns(session, table, source);
  for (const index of options & LIKE_INDEXES ? source.indexes : []) {
    const words = index.keys.map((key) => key?.name ?? 'expr');
    addIndex(session, table, chooseName(session, table, words, index.unique ? 'key' : 'idx'), {
      keys: index.keys.map(own),
      columns: index.columns.flatMap((column) => own(column) ?? []),
      unique: index.unique,
      computed: index.computed,
    });
  }
  const checks = (options & LIKE_CONSTRAINTS ? source.constraints : [])
    .filter(({ kind }) => kind === 'check')
    .map((check) => ({
      ...check,
      columns: new Map([...check.columns].map(([name, column]) => [name, own(column) ?? column])),
    }));
  session.schema.change(table, { constraints: [...table.constraints, ...checks] });
}

function createTable(node: CreateStmt, session: Session, kind: Relation['kind']): void {
  const parents = allOf(node.inhRelations, 'RangeVar').map((name) => session.relation(name));
  const table = createUnlessPresent(session, node.relation, kind, node.if_not_exists);
  if (!table) return;
  // The statement's own constraints scan nothing, even where the table may be an old one.
  const { origin } = table;
  session.schema.change(table, { origin: session.options.origin });

  for (const parent of parents) copyColumns(session, table, parent);
  for (const element of node.tableElts ?? []) {
    if ('TableLikeClause' in element) copyLike(session, table, element.TableLikeClause);
    const definition = as(element, 'ColumnDef');
    if (definition?.typeName) defineColumn(session, table, definition);
  }
  if (node.ofTypename) session.schema.change(table, { inexact: true });
  for (const { colname: column, constraints } of allOf(node.tableElts, 'ColumnDef')) {
    addColumnConstraints(session, table, constraints, { column, creating: true });
  }
  for (const constraint of allOf(node.tableElts, 'Constraint')) {
    addConstraint(session, table, constraint, { creating: true });
  }
  for (const parent of parents) {
    session.lock(parent, node.partbound ? 'ACCESS EXCLUSIVE' : 'SHARE UPDATE EXCLUSIVE');
    if (node.partbound) addPartition(session, parent, table, node.partbound);
    else attach(session, table, parent);
  }
  const key = node.partspec && allOf(node.partspec.partParams, 'PartitionElem');
  session.schema.change(table, {
    origin,
    partitionKey: key?.map(({ name }) => columnOf(table, name)),
    unlogged: node.relation?.relpersistence === 'u',
    tablespace: node.tablespacename,
    accessMethod: node.accessMethod,
  });
}

/** Records which columns of which tables a view needs. */
function recordReads(session: Session, view: Relation, query: Node | undefined): void {
  const references = findAll(query, 'ColumnRef').map(({ fields = [] }) => {
    const words = wordsOf(fields);
    const star = words.length < fields.length;
    return { name: star ? undefined : words.at(-1), source: words.at(star ? -1 : -2) };
  });
  const sources = findAll(query, 'RangeVar');
  const oneScope = sources.length === 1 || findAll(query, 'SelectStmt').length === 1;
  for (const source of sources) {
    const table = session.find(session.schema.relations, source);
    if (!table) continue;
    const alias = source.alias?.aliasname ?? source.relname;
    // Among subqueries, an unqualified name may belong to any of them.
    const own = references.filter((each) => (each.source ?? (oneScope && alias)) === alias);
    const columns = table.columns.filter(({ name }) =>
      own.some((each) => (each.name ?? name) === name),
    );
    const others = table.readers.filter((reader) => reader.view !== view);
    session.schema.change(table, { readers: [...others, { view, columns }] });
  }
}

function forgetReads({ schema }: Session, view: Relation): void {
  for (const table of schema.relations.values()) {
    const readers = table.readers.filter((reader) => reader.view !== view);
    if (readers.length < table.readers.length) schema.change(table, { readers });
  }
}

/** Empty unless the query spells out the name of every column. */
function outputNames(query: Node | undefined): string[] {
  const targets = allOf(as(query, 'SelectStmt')?.targetList, 'ResTarget');
  const names = targets.map(({ name, val }) => name ?? columnNameOf(val));
  return names.every((name) => name !== undefined) ? names : [];
}

export function createFromQuery(
  session: Session,
  into: IntoClause | undefined,
  query: Node | undefined,
  kind: Relation['kind'],
  ifNotExists?: boolean,
): void {
  const table = createUnlessPresent(session, into?.rel, kind, ifNotExists);
  if (!table) return;
  const filled =
    !into?.skipData && readTables(session, query, `The query for ${displayName(table)}`);
  session.schema.change(table, { inexact: true, filled });
  if (kind === 'materialized view') recordReads(session, table, query);
}

export const CREATE_HANDLERS: Handlers = {
  CreateStmt(node, session) {
    createTable(node, session, 'table');
  },
  CreateForeignTableStmt({ base = {} }, session) {
    createTable(base, session, 'foreign table');
  },
  CreateTableAsStmt({ into, query, objtype, if_not_exists: ifNotExists }, session) {
    const kind = objtype === 'OBJECT_MATVIEW' ? 'materialized view' : 'table';
    createFromQuery(session, into, query, kind, ifNotExists);
  },
  CreateSeqStmt({ sequence, if_not_exists: ifNotExists }, session) {
    const created = createUnlessPresent(session, sequence, 'sequence', ifNotExists);
    // It may go away with the column that owns it.
    if (created) session.schema.change(created, { inexact: true });
  },
  ViewStmt({ view, query, replace, aliases }, session) {
    const named = session.newName(view);
    session.expectGuard(replace, 'CREATE OR REPLACE VIEW');
    const replaced = session.schema.relations.get(keyOf(named));
    if (replaced) forgetReads(session, replaced);
    const relation = replaced ?? createRelation(session, named, 'view', { inexact: true });
    recordReads(session, relation, query);
    const names = aliases ? [] : outputNames(query);
    const lost = relation.columns.find(({ name }, at) => names.length > 0 && name !== names[at]);
    if (lost && relation.doubt === undefined) {
      const reason = `The view ${displayName(relation)} must keep ${quote(lost.name)}, in its place.`;
      session.contradicts(undefined, reason, 'Add new columns at the end, or create another view.');
    }
    const columns = names.map((name) => columnOf(relation, name) ?? { name, origin: named.origin });
    session.schema.change(relation, { columns: session.guarded ? [] : columns });
  },
  CreateSchemaStmt({ schemaname = '', if_not_exists: ifNotExists, schemaElts }, session) {
    const { schema, options } = session;
    session.expectGuard(ifNotExists, 'CREATE SCHEMA IF NOT EXISTS');
    if (!schema.namespaces.has(schemaname)) {
      schema.put(schema.namespaces, schemaname, { origin: options.origin });
    }
    for (const node of allOf(schemaElts, 'CreateStmt')) {
      createTable({ ...node, relation: { ...node.relation, schemaname } }, session, 'table');
    }
  },
  CreateExtensionStmt({ extname = '', if_not_exists: ifNotExists }, session) {
    const { schema, options } = session;
    session.expectGuard(ifNotExists, 'CREATE EXTENSION IF NOT EXISTS');
    if (!schema.extensions.has(extname)) {
      schema.put(schema.extensions, extname, { origin: options.origin });
    }
  },
};
