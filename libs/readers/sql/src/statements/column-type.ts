import type { ColumnDef, Node } from 'libpg-query';
import {
  columnOf,
  displayName,
  familyOf,
  type Column,
  type Relation,
  type SqlType,
} from '../schema/objects';
import {
  changesTimeZone,
  convertsInPlace,
  describeType,
  keepsOperatorClass,
  needsExplicitCast,
} from '../schema/types';
import { clauseAt, quote } from '../text/clause';
import { as, columnNameOf } from '../text/tree';
import { collationOf } from './columns';
import { involves } from './existing-constraints';
import { requireColumn } from './indexes';
import { isPresent } from './relations';
import type { Session } from './session';

const UTC = /^((etc\/)?(utc|uct|gmt|universal|zulu|greenwich)[+-]?0?|[+-]?0+(:00)?)$/i;

export function changeColumnType(
  session: Session,
  table: Relation,
  name: string,
  definition: ColumnDef,
): void {
  const column = requireColumn(session, table, name);
  const from = table.doubt === undefined ? column.type : undefined;
  const to = session.type(definition.typeName);
  const collation = collationOf(definition);
  const names = { column: quote(name), type: describeType(to) };
  reportDependents(session, table, column);

  const casts = castsIn(session, definition.raw_default, name);
  const isInPlace = (inUtc: boolean): boolean =>
    !!from &&
    !!casts &&
    [...casts, to].every((type, at) => convertsInPlace(casts[at - 1] ?? from, type, inUtc));
  const canUseUtc = session.options.postgresVersion >= 12;

  if (from && !definition.raw_default && needsExplicitCast(from, to)) {
    session.fail(
      `PostgreSQL will not cast ${names.column} from ${describeType(from)} to ${names.type} by itself.`,
      `Add USING ${names.column}::${from.custom ? 'text::' : ''}${names.type}. On a table in use, ` +
        'that rewrites every row, so fill a new column instead.',
    );
  } else if (from && isInPlace(canUseUtc && UTC.test(session.setting('timezone')?.[0] ?? ''))) {
    recheckDependents(
      session,
      table,
      column,
      !keepsOperatorClass(from, to) || collation !== column.collation,
    );
  } else {
    const clause = clauseAt(session.statement, definition.typeName?.location);
    const rewrite = {
      cause: 'type',
      ...names,
      from: from && describeType(from),
      using: definition.raw_default && /\busing\s*(.*)/is.exec(clause)?.[1],
      safeInUtc: canUseUtc && !!from && changesTimeZone(from, to) && isInPlace(true),
    } as const;
    const unknown = table.doubt ?? `the earlier migrations do not give the type of ${names.column}`;
    session.rewrite(table, rewrite, from ? undefined : unknown);
  }
  for (const each of familyOf(table)) {
    session.schema.change(columnOf(each, name) ?? column, { type: to, collation });
  }
}

/** The types that USING takes the column through, or undefined if it computes anything else. */
function castsIn(session: Session, using: Node | undefined, name: string): SqlType[] | undefined {
  if (using === undefined || columnNameOf(using) === name) return [];
  const cast = as(using, 'TypeCast');
  const inner = cast && castsIn(session, cast.arg, name);
  return inner && [...inner, session.type(cast.typeName)];
}

function reportDependents(session: Session, table: Relation, column: Column): void {
  const view = table.readers.find(
    (reader) => reader.columns.includes(column) && isPresent(session, reader.view),
  )?.view;
  const generated = table.columns.find(({ generatedFrom }) => generatedFrom?.includes(column));
  const attachment = table.attachments?.find(({ columns }) => columns.includes(column));
  const user =
    (attachment && `the ${attachment.label}`) ??
    (view && `the ${view.kind} ${displayName(view)}`) ??
    (generated && `the generated column ${quote(generated.name)}`) ??
    (table.partitionKey?.includes(column) ? 'the partition key' : undefined);
  if (user === undefined) return;
  session.contradicts(
    table,
    `The type of ${quote(column.name)} cannot change while ${user} uses it.`,
    'Drop what uses it, and create that again after the change, in the same transaction.',
  );
}

/** Even with no rewrite, PostgreSQL builds some indexes again and rechecks every CHECK. */
function recheckDependents(
  session: Session,
  table: Relation,
  { name }: Column,
  reordered: boolean,
): void {
  for (const each of familyOf(table)) {
    const column = columnOf(each, name);
    if (!column || !session.holdsRows(each)) continue;
    // The indexes of a partitioned table are never reused.
    const rebuilt = each.indexes.filter(
      ({ columns, keys, computed }) =>
        columns.includes(column) &&
        (computed || each.partitionKey !== undefined || (reordered && keys.includes(column))),
    );
    const checks = each.constraints.filter(
      (constraint) =>
        constraint.kind === 'check' && constraint.validated && involves(constraint, column),
    );
    for (const dependent of [...rebuilt, ...checks]) {
      const cause = 'keys' in dependent ? 'dependent-index' : 'dependent-check';
      session.scan(each, { cause, name: quote(dependent.name), column: quote(name) });
    }
  }
}
