import type { Constraint as Written, Node } from 'libpg-query';
import { unique } from '#core';
import {
  columnOf,
  displayName,
  familyOf,
  type Constraint,
  type Index,
  type Relation,
} from '../schema/objects';
import { checkRulesOutNull } from '../schema/proofs';
import { keyOf } from '../schema/schema';
import { clauseAt, quote } from '../text/clause';
import { allOf, columnNamesIn, findAll, wordsOf } from '../text/tree';
import { addIndex, chooseName, removeIndex, requireColumn } from './indexes';
import type { Session } from './session';

/** Where a constraint is written, if not in ALTER TABLE … ADD CONSTRAINT. */
export interface Placement {
  column?: string;
  /** The location of whatever follows it in a column's definition. */
  until?: number;
  /** Set where PostgreSQL knows that no row can break it. */
  trusted?: boolean;
  /** Set in CREATE TABLE, where NOT VALID has no meaning. */
  creating?: boolean;
}

interface Addition extends Placement {
  session: Session;
  table: Relation;
  written: Written;
}

const KINDS: Record<string, (addition: Addition) => void> = {
  CONSTR_CHECK: addCheck,
  CONSTR_NOTNULL: addNotNull,
  CONSTR_FOREIGN: addForeignKey,
  CONSTR_PRIMARY: addKey,
  CONSTR_UNIQUE: addKey,
  CONSTR_EXCLUSION: addExclusion,
};

export function addConstraint(
  session: Session,
  table: Relation,
  written: Written,
  placement: Placement = {},
): void {
  if (written.contype === 'CONSTR_NOTNULL' && placement.column) return;
  if (table.constraints.some(({ name }) => name === written.conname)) {
    const reason = `${displayName(table)} already has a constraint ${quote(written.conname ?? '')}.`;
    // CREATE TABLE merges repeated constraints.
    if (!placement.creating) session.contradicts(table, reason, 'Drop it first, or rename it.');
    return;
  }
  KINDS[written.contype ?? '']?.({ session, table, written, ...placement });
}

function record(
  { session, table, written, creating }: Addition,
  columns: readonly string[],
  suffix: string,
  fields: Pick<Constraint, 'kind'> & Partial<Constraint>,
): Constraint {
  const inName = suffix === 'pkey' || (suffix === 'check' && columns.length > 1) ? [] : columns;
  const constraint: Constraint = {
    name: written.conname ?? chooseName(session, table, inName, suffix),
    columns: new Map(columns.map((name) => [name, requireColumn(session, table, name)])),
    validated: creating === true || !written.skip_validation,
    ...fields,
  };
  session.schema.change(table, { constraints: [...table.constraints, constraint] });
  return constraint;
}

function definitionOf({ session, written, until }: Addition): string {
  const clause = clauseAt(session.statement, written.location, until);
  return clause.replace(/^constraint\s+("[^"]*"|\S+)\s*/i, '');
}

function addCheck(addition: Addition): void {
  const { session, table, written } = addition;
  // A bare table name stands for the whole row.
  const columns = unique(columnNamesIn(written.raw_expr)).filter(
    (name) => name !== table.name || columnOf(table, name),
  );
  const { name, validated } = record(addition, columns, 'check', {
    kind: 'check',
    condition: written.raw_expr,
  });
  if (!validated || !session.holdsRows(table)) return;
  session.scan(table, {
    cause: 'constraint',
    name: quote(name),
    definition: definitionOf(addition),
  });
}

function addNotNull(addition: Addition): void {
  const { session, table, written } = addition;
  const [column = ''] = wordsOf(written.keys);
  session.needsVersion(18, 'A NOT NULL table constraint');
  if (!written.skip_validation) setNotNull(session, table, column);
  const arg: Node = { ColumnRef: { fields: written.keys } };
  const condition: Node = { NullTest: { arg, nulltesttype: 'IS_NOT_NULL' } };
  record(addition, [column], 'not_null', { kind: 'check', condition });
}

function addForeignKey(addition: Addition): void {
  const { session, table, written, column, trusted, creating } = addition;
  const references = session.relation(written.pktable);
  const columns = column === undefined ? wordsOf(written.fk_attrs) : [column];
  session.lock(references, 'SHARE ROW EXCLUSIVE');
  const reliesOn =
    references === table ? undefined : requireKey(session, references, wordsOf(written.pk_attrs));
  const { name, validated } = record(addition, columns, 'fkey', {
    kind: 'foreign',
    references,
    reliesOn,
  });
  if (!validated && table.partitionKey) {
    session.needsVersion(18, 'A NOT VALID foreign key on a partitioned table');
  }

  // The tree is the same for a stated NO ACTION as for none.
  const isStated =
    written.fk_del_action !== 'a' ||
    (/no\s+action/i.test(session.statement.text) && /\bon delete\b/i.test(definitionOf(addition)));
  if (!isStated) {
    const names = { table: displayName(table), references: displayName(references) };
    session.emit({ kind: 'implicit-on-delete', ...names });
  }
  if (!validated || trusted || creating) return;
  const clause = definitionOf(addition);
  const definition = column === undefined ? clause : `FOREIGN KEY (${quote(column)}) ${clause}`;
  const scanned = table.filled && !session.holdsRows(table) ? references : table;
  session.scan(scanned, { cause: 'constraint', name: quote(name), definition });
}

function requireKey(
  session: Session,
  table: Relation,
  names: readonly string[],
): Index | undefined {
  const index =
    names.length === 0
      ? table.constraints.find(({ kind }) => kind === 'primary')?.index
      : table.indexes.find(
          ({ unique: isUnique, keys }) =>
            isUnique &&
            keys.length === names.length &&
            keys.every((key) => key && names.includes(key.name)),
        );
  if (index) return index;
  const key = names.length === 0 ? 'primary key' : `unique key on (${names.map(quote).join(', ')})`;
  session.contradicts(
    table,
    `${displayName(table)} has no ${key} for the foreign key to refer to.`,
    'Refer to its primary key, or build a unique index on those columns first.',
  );
  return undefined;
}

function addKey(addition: Addition): void {
  const { session, table, written, column } = addition;
  const primary = written.contype === 'CONSTR_PRIMARY';
  if (written.nulls_not_distinct) session.needsVersion(15, 'NULLS NOT DISTINCT');
  if (primary && table.constraints.some(({ kind }) => kind === 'primary')) {
    const reason = `${displayName(table)} already has a primary key.`;
    session.contradicts(table, reason, 'Drop the old one in the same statement.');
    if (session.guarded) return;
  }
  if (written.indexname !== undefined) {
    adoptIndex(addition, written.indexname, primary);
    return;
  }
  const names = column === undefined ? wordsOf(written.keys) : [column];
  const constraint = record(addition, names, primary ? 'pkey' : 'key', {
    kind: primary ? 'primary' : 'unique',
  });
  const keys = [...constraint.columns.values()];
  const index = addIndex(session, table, constraint.name, { keys, unique: true });
  session.schema.change(constraint, { index });
  if (primary) for (const key of keys) session.schema.change(key, { notNull: true });
  const columns = names.map(quote).join(', ');
  session.scan(table, { cause: 'unique', name: quote(constraint.name), columns, primary });
}

function adoptIndex(addition: Addition, indexName: string, primary: boolean): void {
  const { session, table, written } = addition;
  const old = session.schema.indexes.get(keyOf({ schema: table.schema, name: indexName }));
  const names = old?.keys.flatMap((key) => key?.name ?? []) ?? [];
  if (old && (!old.unique || old.computed)) {
    const reason = `${quote(indexName)} is not a plain unique index, so no key can use it.`;
    session.contradicts(table, reason, 'Build a unique index with no expression and no WHERE.');
  }
  if (!old) session.schema.change(table, { inexact: true });
  if (primary && !old) {
    const assumed = `no earlier migration creates the index ${quote(indexName)}`;
    session.schema.change(table, { doubt: table.doubt ?? assumed });
    session.scan(table, { cause: 'not-null', column: '<each key column>', check: 'key_not_null' });
  }
  if (primary) for (const name of names) setNotNull(session, table, name);

  const name = written.conname ?? indexName;
  if (old) removeIndex(session, old);
  const index = addIndex(session, table, name, { keys: old?.keys ?? [], unique: true });
  record(addition, names, 'key', { kind: primary ? 'primary' : 'unique', name, index });
}

function addExclusion(addition: Addition): void {
  const { session, table, written } = addition;
  const elements = findAll(written.exclusions, 'IndexElem');
  const plain = elements.flatMap(({ name }) => name ?? []);
  const computedFrom = columnNamesIn([elements, written.where_clause]);
  const constraint = record(addition, unique([...plain, ...computedFrom]), 'excl', {
    kind: 'exclusion',
  });
  const index = addIndex(session, table, constraint.name, {
    keys: elements.map(({ name }) => columnOf(table, name)),
    columns: [...constraint.columns.values()],
    computed: computedFrom.length > 0,
  });
  session.schema.change(constraint, { index });
  session.scan(table, { cause: 'exclusion', name: quote(constraint.name) });
}

export function setNotNull(session: Session, table: Relation, name: string): void {
  const column = requireColumn(session, table, name);
  const isProven = (each: Relation): boolean =>
    (columnOf(each, name)?.notNull === true && each.doubt === undefined) ||
    (session.options.postgresVersion >= 12 && checkRulesOutNull(each, name)) ||
    (!!each.partitionKey && each.children.length > 0 && each.children.every(isProven));
  if (!isProven(table)) {
    const check = quote(chooseName(session, table, [name], 'not_null_check'));
    session.scan(table, { cause: 'not-null', column: quote(name), check });
  }
  for (const each of familyOf(table)) {
    session.schema.change(columnOf(each, name) ?? column, { notNull: true });
  }
}

/** Adds the constraints that are written in a column's definition. */
export function addColumnConstraints(
  session: Session,
  table: Relation,
  nodes: readonly Node[] | undefined,
  placement: Placement,
): void {
  const all = allOf(nodes, 'Constraint');
  all.forEach((written, index) => {
    addConstraint(session, table, written, { ...placement, until: all[index + 1]?.location });
  });
}
