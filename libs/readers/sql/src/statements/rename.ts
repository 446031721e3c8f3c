import type { Node, ObjectType, RangeVar, RenameStmt } from 'libpg-query';
import { columnOf, displayName, familyOf, type Named } from '../schema/objects';
import { keyOf } from '../schema/schema';
import { describeType } from '../schema/types';
import { quote } from '../text/clause';
import { as, nameParts } from '../text/tree';
import { removeAttachments } from './attachments';
import { reportMissingConstraint } from './existing-constraints';
import { RELATION_KINDS, ROUTINE_KINDS, wordFor } from './drop';
import { requireColumn } from './indexes';
import { routinesNamed } from './routines';
import type { Handlers, Session } from './session';

type NewName = { name: string } | { schema: string };

function rekey<Value extends Named>(
  { schema }: Session,
  map: Map<string, Value>,
  object: Value,
  to: NewName,
): void {
  schema.put(map, keyOf(object), undefined);
  schema.change<Named>(object, to);
  schema.put(map, keyOf(object), object);
}

function report(session: Session, object: string, named: Named, to: NewName, more = {}): void {
  const names = { name: displayName(named), to: displayName({ ...named, ...to }) };
  if (names.name !== names.to) session.emit({ kind: 'rename', object, ...names, ...more });
}

function moveRelation(session: Session, kind: ObjectType, written: RangeVar, to: NewName): void {
  const { schema } = session;
  const index = session.find(schema.indexes, written);
  if (index && 'name' in to) {
    const owner = index.table.constraints.find((constraint) => constraint.index === index);
    if (owner) schema.change(owner, to);
    rekey(session, schema.indexes, index, to);
  }
  if (index || kind === 'OBJECT_INDEX') return;

  const relation = session.relation(written, RELATION_KINDS[kind]);
  session.lock(relation, 'ACCESS EXCLUSIVE');
  if (session.isLive(relation)) {
    report(session, relation.kind, relation, to, { ...session.on(relation), table: undefined });
  }
  rekey(session, schema.relations, relation, to);
  if ('schema' in to) for (const each of relation.indexes) rekey(session, schema.indexes, each, to);
}

function moveObject(
  session: Session,
  kind: ObjectType,
  object: Node | undefined,
  to: NewName,
): void {
  const { schema } = session;
  const unknown = { ...session.newName(nameParts(object)), origin: undefined };
  if (kind === 'OBJECT_TYPE' || kind === 'OBJECT_DOMAIN') {
    const type = session.find(schema.types, nameParts(object));
    if (!type || !session.isNew(type)) report(session, wordFor(kind), type ?? unknown, to);
    if (!type) return;
    const effect = session.effects.at(-1);
    if (effect?.kind === 'rename') session.transaction.renamedTypes.set(type, effect);
    rekey(session, schema.types, type, to);
    session.transaction.noteCreated(displayName(type));
  } else if (ROUTINE_KINDS.test(kind)) {
    const { all, matching } = routinesNamed(session, as(object, 'ObjectWithArgs'));
    const [routine] = matching;
    if (!routine || !session.isNew(routine)) report(session, wordFor(kind), routine ?? unknown, to);
    if (!routine) return;
    const moved = { ...routine, ...to };
    schema.put(
      schema.routines,
      keyOf(routine),
      all.filter((each) => each !== routine),
    );
    schema.put(schema.routines, keyOf(moved), [
      ...(schema.routines.get(keyOf(moved)) ?? []),
      moved,
    ]);
  }
}

function renameColumn(
  session: Session,
  { relation, subname = '', newname = '' }: RenameStmt,
): void {
  const table = session.relation(relation);
  session.lock(table, 'ACCESS EXCLUSIVE');
  if (!columnOf(table, subname) && session.skipsMissing(false) && table.kind === 'table') return;
  const column = requireColumn(session, table, subname);
  if (session.isLive(table) && !session.isNew(column)) {
    const names = { name: quote(subname), to: quote(newname) };
    const type = column.type && describeType(column.type);
    session.emit({ kind: 'rename', object: 'column', ...names, type, ...session.on(table) });
  }
  for (const each of familyOf(table)) {
    session.schema.change(columnOf(each, subname) ?? column, { name: newname });
  }
}

function renameConstraint(session: Session, node: RenameStmt): void {
  const { relation, subname = '', newname: name = '' } = node;
  const table = session.relation(relation);
  session.lock(table, 'ACCESS EXCLUSIVE');
  const constraint = table.constraints.find((each) => each.name === subname);
  if (constraint) session.schema.change(constraint, { name });
  else reportMissingConstraint(session, table, subname);
  if (constraint?.index) rekey(session, session.schema.indexes, constraint.index, { name });
}

function renameNamespace(session: Session, { subname = '', newname = '' }: RenameStmt): void {
  const { schema } = session;
  const namespace = schema.namespaces.get(subname) ?? {};
  if (!session.isNew(namespace)) {
    session.emit({ kind: 'rename', object: 'schema', name: quote(subname), to: quote(newname) });
  }
  for (const map of [schema.relations, schema.indexes, schema.types] as Map<string, Named>[]) {
    const inside = [...map.values()].filter((object) => object.schema === subname);
    for (const object of inside) rekey(session, map, object, { schema: newname });
  }
  schema.put(schema.namespaces, subname, undefined);
  schema.put(schema.namespaces, newname, namespace);
}

function isAbsent(session: Session, relation: RangeVar | undefined, ifExists?: boolean): boolean {
  const { relations, indexes } = session.schema;
  const found = session.find(relations, relation) ?? session.find(indexes, relation);
  return relation !== undefined && !found && session.skipsMissing(ifExists);
}

export const RENAME_HANDLERS: Handlers = {
  RenameStmt(node, session) {
    const { renameType: kind = 'OBJECT_TABLE', relation, subname = '', newname: name = '' } = node;
    if (kind === 'OBJECT_ATTRIBUTE') {
      const type = session.find(session.schema.types, relation);
      const names = { name: quote(subname), to: quote(name) };
      if (!type || !session.isNew(type))
        session.emit({ kind: 'rename', object: 'attribute', ...names });
    } else if (isAbsent(session, relation, node.missing_ok)) return;
    else if (kind === 'OBJECT_COLUMN') renameColumn(session, node);
    else if (kind === 'OBJECT_TABCONSTRAINT') renameConstraint(session, node);
    else if (kind === 'OBJECT_TRIGGER' || kind === 'OBJECT_POLICY') {
      const label = `${wordFor(kind)} ${quote(subname)}`;
      removeAttachments(session, session.relation(relation), (each) => each.label === label);
    } else if (kind === 'OBJECT_SCHEMA') renameNamespace(session, node);
    else if (relation && (RELATION_KINDS[kind] || kind === 'OBJECT_INDEX')) {
      moveRelation(session, kind, relation, { name });
    } else moveObject(session, kind, node.object, { name });
  },
  AlterObjectSchemaStmt(node, session) {
    const { objectType: kind = 'OBJECT_TABLE', relation, newschema: schema = '' } = node;
    if (isAbsent(session, relation, node.missing_ok)) return;
    if (relation) moveRelation(session, kind, relation, { schema });
    else moveObject(session, kind, node.object, { schema });
  },
};
