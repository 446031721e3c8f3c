import type { DropStmt, Node, ObjectType } from 'libpg-query';
import type { EffectOf } from '../effects';
import { displayName, type Created, type Named, type Relation } from '../schema/objects';
import { keyOf } from '../schema/schema';
import { quote } from '../text/clause';
import { as, nameParts } from '../text/tree';
import { removeAttachments } from './attachments';
import { removeColumn } from './columns';
import { releaseKey } from './existing-constraints';
import { removeIndex } from './indexes';
import { removeRelation } from './relations';
import { routinesNamed } from './routines';
import type { Handlers, Session } from './session';

export const RELATION_KINDS: Partial<Record<ObjectType, Relation['kind']>> = {
  OBJECT_TABLE: 'table',
  OBJECT_VIEW: 'view',
  OBJECT_MATVIEW: 'materialized view',
  OBJECT_SEQUENCE: 'sequence',
  OBJECT_FOREIGN_TABLE: 'foreign table',
};
export const ROUTINE_KINDS = /^OBJECT_(FUNCTION|PROCEDURE|ROUTINE|AGGREGATE)$/;

export function wordFor(kind: ObjectType | undefined): string {
  return (kind && RELATION_KINDS[kind]) ?? kind?.slice('OBJECT_'.length).toLowerCase() ?? '';
}

/** Reports the loss of an object, unless it is new or is known not to exist. */
function report(
  session: Session,
  { removeType, missing_ok: ifExists }: DropStmt,
  name: string,
  found: Created | undefined,
  more: Partial<EffectOf<'drop'>> = {},
): void {
  if (found ? session.isNew(found) : session.skipsMissing(ifExists)) return;
  const assumed = found ? undefined : (session.schema.gap ?? 'no earlier migration creates it');
  const drop = {
    kind: 'drop',
    object: wordFor(removeType),
    name,
    ifExists,
    assumed,
    ...more,
  } as const;
  session.emit(drop);
  session.transaction.drops.push(drop);
}

function dropRelation(session: Session, node: DropStmt, parts: string[]): void {
  const relation = session.find(session.schema.relations, parts);
  const name = displayName(relation ?? session.newName(parts));
  if (!relation) {
    report(session, node, name, undefined);
    return;
  }
  session.lock(relation, 'ACCESS EXCLUSIVE');
  if (relation.parent?.partitionKey) session.lock(relation.parent, 'ACCESS EXCLUSIVE');
  if (session.isLive(relation)) {
    report(session, node, name, {}, { lock: session.lockOn(relation), assumed: relation.doubt });
  }
  removeRelation(session, relation);
  if (node.behavior !== 'DROP_CASCADE' || relation.kind !== 'table') return;
  for (const other of session.schema.relations.values()) {
    const constraints = other.constraints.filter(({ references }) => references !== relation);
    if (constraints.length < other.constraints.length)
      session.schema.change(other, { constraints });
  }
}

function dropIndex(session: Session, node: DropStmt, parts: string[]): void {
  const index = session.find(session.schema.indexes, parts);
  if (
    node.concurrent &&
    (node.objects?.length ?? 0) > 1 &&
    parts.join() === nameParts(node.objects?.[0]).join()
  ) {
    session.fail('DROP INDEX CONCURRENTLY takes one index.', 'Write a statement for each.');
  }
  if (!index) {
    const name = parts.at(-1) ?? '';
    // PostgreSQL names the indexes that a table inherits or copies after that table.
    const owner = (): Relation | undefined =>
      [...session.schema.relations.values()].find(
        (each) => each.inexact && name.startsWith(each.name),
      );
    const reason = `No earlier migration creates the index ${quote(name)}.`;
    if (!node.missing_ok) session.contradicts(owner(), reason, 'Check its name, or add IF EXISTS.');
    return;
  }
  const { table } = index;
  session.lock(table, node.concurrent ? 'SHARE UPDATE EXCLUSIVE' : 'ACCESS EXCLUSIVE');
  const owner = table.constraints.find((constraint) => constraint.index === index);
  if (owner) {
    session.contradicts(
      table,
      `The index ${quote(index.name)} belongs to a constraint, so it cannot be dropped by itself.`,
      `ALTER TABLE ${displayName(table)} DROP CONSTRAINT ${quote(owner.name)};`,
    );
    return;
  }
  if (node.behavior === 'DROP_CASCADE') releaseKey(session, { name: index.name, index }, true);
  removeIndex(session, index);
}

function dropType(session: Session, node: DropStmt, parts: string[]): void {
  const { schema } = session;
  const type = session.find(schema.types, parts);
  // A type whose name and columns have gone to its successor is used by nothing.
  const superseded = type && session.transaction.renamedTypes.get(type)?.replaced;
  if (!superseded || node.behavior === 'DROP_CASCADE') {
    report(session, node, displayName(type ?? session.newName(parts)), type);
  }
  if (!type) return;
  schema.put(schema.types, keyOf(type), undefined);
  if (node.behavior !== 'DROP_CASCADE') return;
  for (const table of schema.relations.values()) {
    for (const column of table.columns) {
      if (column.type?.custom === type) removeColumn(session, table, column);
    }
  }
}

function dropRoutine(session: Session, node: DropStmt, object: Node): void {
  const { all, matching } = routinesNamed(session, as(object, 'ObjectWithArgs'));
  const [first] = matching;
  report(session, node, displayName(first ?? session.newName(nameParts(object))), first);
  const left = all.filter((routine) => !matching.includes(routine));
  if (first) session.schema.put(session.schema.routines, keyOf(first), left);
  for (const table of first && node.behavior === 'DROP_CASCADE'
    ? session.schema.relations.values()
    : []) {
    removeAttachments(session, table, ({ calls }) => calls.includes(first?.name ?? ''));
  }
}

function dropNamespace(session: Session, node: DropStmt, name: string): void {
  const { schema } = session;
  const inside = (object: Named): boolean => object.schema === name;
  const relations = [...schema.relations.values()].filter(inside);
  const old = relations.find((relation) => session.isLive(relation));
  report(session, node, quote(name), old ?? schema.namespaces.get(name));
  for (const relation of relations) removeRelation(session, relation);
  for (const [key, type] of schema.types)
    if (inside(type)) schema.put(schema.types, key, undefined);
  for (const [key, routines] of schema.routines) {
    if (routines.some(inside)) schema.put(schema.routines, key, undefined);
  }
  schema.put(schema.namespaces, name, undefined);
}

export const DROP_HANDLERS: Handlers = {
  DropStmt(node, session) {
    const { removeType: kind = 'OBJECT_TABLE', objects = [] } = node;
    const { schema } = session;
    session.expectGuard(node.missing_ok, `DROP ${wordFor(kind).toUpperCase()} IF EXISTS`);
    for (const object of objects) {
      const parts = nameParts(object);
      const [name = ''] = parts;
      if (RELATION_KINDS[kind]) dropRelation(session, node, parts);
      else if (kind === 'OBJECT_INDEX') dropIndex(session, node, parts);
      else if (kind === 'OBJECT_TYPE' || kind === 'OBJECT_DOMAIN') dropType(session, node, parts);
      else if (ROUTINE_KINDS.test(kind)) dropRoutine(session, node, object);
      else if (kind === 'OBJECT_SCHEMA') dropNamespace(session, node, name);
      else if (kind === 'OBJECT_EXTENSION') {
        report(session, node, quote(name), schema.extensions.get(name));
        schema.put(schema.extensions, name, undefined);
      } else if (/^OBJECT_(TRIGGER|POLICY|RULE)$/.test(kind)) {
        const table = session.find(schema.relations, parts.slice(0, -1));
        if (!table) continue;
        session.lock(table, 'ACCESS EXCLUSIVE');
        const label = `${wordFor(kind)} ${quote(parts.at(-1) ?? '')}`;
        removeAttachments(session, table, (each) => each.label === label);
      }
    }
  },
  DropdbStmt({ dbname = '' }, session) {
    session.emit({ kind: 'drop', object: 'database', name: quote(dbname) });
  },
  DropOwnedStmt(_, session) {
    session.emit({ kind: 'drop', object: 'objects owned by', name: 'the role' });
  },
  TruncateStmt({ relations = [], behavior }, session) {
    const tables = new Set(relations.map((name) => session.relation(as(name, 'RangeVar'))));
    for (const table of tables) {
      session.lock(table, 'ACCESS EXCLUSIVE');
      if (session.isLive(table))
        session.emit({ kind: 'empty', verb: 'TRUNCATE', ...session.on(table) });
      session.schema.change(table, { seeded: false, filled: false });
      if (behavior !== 'DROP_CASCADE') continue;
      for (const other of session.schema.relations.values()) {
        if (other.constraints.some(({ references }) => references === table)) tables.add(other);
      }
    }
  },
};
