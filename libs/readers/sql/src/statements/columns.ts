import type { ColumnDef, Constraint as Written, ConstrType } from 'libpg-query';
import { columnOf, displayName, familyOf, type Column, type Relation } from '../schema/objects';
import { describeType, isConstrainedDomain, SERIAL_TYPES } from '../schema/types';
import { clauseAt, quote } from '../text/clause';
import { allOf, columnNamesIn, isNull, wordsOf } from '../text/tree';
import { addColumnConstraints } from './constraints';
import { involves, releaseKey, removeConstraint } from './existing-constraints';
import { createRelation, removeRelation } from './relations';
import { chooseName, removeIndex, requireColumn } from './indexes';
import { volatileCallIn } from './routines';
import type { Session } from './session';

function clauseOf({ constraints }: ColumnDef, kind: ConstrType): Written | undefined {
  return allOf(constraints, 'Constraint').find(({ contype }) => contype === kind);
}

function isSerial({ typeName }: ColumnDef): boolean {
  return SERIAL_TYPES.has(wordsOf(typeName?.names).at(-1) ?? '');
}

function getsValue(definition: ColumnDef): boolean {
  const sources = ['CONSTR_DEFAULT', 'CONSTR_GENERATED', 'CONSTR_IDENTITY'] as const;
  return isSerial(definition) || sources.some((kind) => clauseOf(definition, kind));
}

export function collationOf({ collClause }: ColumnDef): string | undefined {
  const name = wordsOf(collClause?.collname).at(-1);
  return name === 'default' ? undefined : name;
}

/** Gives a table the column, without its constraints. */
export function defineColumn(session: Session, table: Relation, definition: ColumnDef): Column {
  const { origin } = session.options;
  const name = definition.colname ?? '';
  const has = (kind: ConstrType): boolean => clauseOf(definition, kind) !== undefined;
  const generated = clauseOf(definition, 'CONSTR_GENERATED');
  const numbered = isSerial(definition) || has('CONSTR_IDENTITY');
  if (generated) {
    const stored = generated.generated_kind === 's';
    session.needsVersion(stored ? 12 : 18, `A ${stored ? 'stored' : 'virtual'} generated column`);
  }
  const column: Column = {
    name,
    origin,
    type: session.type(definition.typeName),
    notNull: numbered || has('CONSTR_NOTNULL') || has('CONSTR_PRIMARY'),
    collation: collationOf(definition),
    identity: has('CONSTR_IDENTITY') ? { origin } : undefined,
    generatedFrom: columnNamesIn(generated?.raw_expr).flatMap(
      (each) => columnOf(table, each) ?? [],
    ),
  };
  for (const each of familyOf(table)) {
    const own = each === table ? column : { ...column };
    session.schema.change(each, { columns: [...each.columns.filter((c) => c.name !== name), own] });
  }
  if (numbered) {
    const sequence = {
      schema: table.schema,
      name: chooseName(session, table, [name], 'seq'),
      origin,
    };
    createRelation(session, sequence, 'sequence', { inexact: true });
  }
  return column;
}

export function addColumn(
  session: Session,
  table: Relation,
  definition: ColumnDef,
  ifNotExists: boolean,
): void {
  const name = definition.colname ?? '';
  session.expectGuard(ifNotExists, 'ADD COLUMN IF NOT EXISTS');
  if (columnOf(table, name)) {
    if (!ifNotExists) {
      const reason = `${displayName(table)} already has a column ${quote(name)}.`;
      session.contradicts(table, reason, 'Remove the statement, or add IF NOT EXISTS.');
    }
    if (ifNotExists || session.guarded) return;
  }
  const column = defineColumn(session, table, definition);
  // With IF NOT EXISTS on a table of unknown shape, the column may be an old one.
  if (ifNotExists && table.doubt !== undefined) session.schema.change(column, { type: undefined });
  if (session.holdsRows(table)) fillColumn(session, table, definition, column.notNull === true);
  else if ((table.seeded || table.filled) && column.notNull && !getsValue(definition)) {
    const reason = `${quote(name)} is required and has no default, but ${displayName(table)} has been given rows.`;
    session.contradicts(undefined, reason, 'Give it a default, or add it before the rows.');
  }

  // PostgreSQL trusts a new foreign key only where the column has no default at all.
  addColumnConstraints(session, table, definition.constraints, {
    column: name,
    trusted: !getsValue(definition),
  });
}

/** What it takes to give the rows that are already there a value. */
function fillColumn(
  session: Session,
  table: Relation,
  definition: ColumnDef,
  required: boolean,
): void {
  const type = session.type(definition.typeName);
  const names = { column: quote(definition.colname ?? ''), type: describeType(type) };
  const generated = clauseOf(definition, 'CONSTR_GENERATED');
  const written = clauseOf(definition, 'CONSTR_DEFAULT');
  const value = written?.raw_expr ?? (type.array ? undefined : type.custom?.default);
  const volatile = volatileCallIn(session, value);
  const hasValue = value !== undefined && !isNull(value);

  if (isSerial(definition) || clauseOf(definition, 'CONSTR_IDENTITY')) {
    session.rewrite(table, { cause: 'sequence', ...names });
  } else if (generated) {
    if (generated.generated_kind === 's') session.rewrite(table, { cause: 'generated', ...names });
  } else if (required && !hasValue) {
    session.emit({ kind: 'required-column', ...session.on(table), ...names });
  } else if (isConstrainedDomain(type)) {
    session.rewrite(table, { cause: 'domain', ...names });
  } else if (volatile || (hasValue && session.options.postgresVersion < 11)) {
    const next = allOf(definition.constraints, 'Constraint').find(
      ({ location = 0 }) => location > (written?.location ?? 0),
    );
    const expression = written
      ? clauseAt(session.statement, written.location, next?.location).replace(/^.*?default\s*/i, '')
      : `${volatile?.name ?? ''}()`;
    const rewrite = { cause: 'default', ...names, expression, volatile: volatile?.name } as const;
    session.rewrite(table, rewrite, volatile?.assumed);
  }
}

export function dropColumn(
  session: Session,
  table: Relation,
  name: string,
  ifExists: boolean,
): void {
  session.expectGuard(ifExists, 'DROP COLUMN IF EXISTS');
  const absent = !columnOf(table, name) && table.doubt === undefined && table.columns.length > 0;
  if (absent && session.skipsMissing(ifExists)) return;
  const assumed = absent ? (session.schema.gap ?? 'no earlier migration adds it') : table.doubt;
  const column = ifExists
    ? (columnOf(table, name) ?? { name })
    : requireColumn(session, table, name);
  if (session.isLive(table) && !session.isNew(column)) {
    session.emit({
      kind: 'drop',
      object: 'column',
      name: quote(name),
      ...session.on(table, assumed),
    });
  }
  for (const each of familyOf(table)) removeColumn(session, each, columnOf(each, name) ?? column);
}

/** Removes a column, and all that PostgreSQL drops with it. */
export function removeColumn(session: Session, table: Relation, column: Column): void {
  for (const index of table.indexes) {
    if (index.unique && index.columns.includes(column))
      releaseKey(session, { name: index.name, index }, true);
  }
  for (const constraint of table.constraints) {
    if (involves(constraint, column)) removeConstraint(session, table, constraint);
  }
  for (const index of table.indexes)
    if (index.columns.includes(column)) removeIndex(session, index);
  for (const { view, columns } of table.readers) {
    if (columns.includes(column)) removeRelation(session, view);
  }
  session.schema.change(table, { columns: table.columns.filter((each) => each !== column) });
}
