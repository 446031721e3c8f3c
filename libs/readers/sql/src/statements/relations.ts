import { displayName, emptyRelation, familyOf, type Named, type Relation } from '../schema/objects';
import { keyOf } from '../schema/schema';
import type { Name, Session } from './session';

export function isPresent({ schema }: Session, relation: Relation): boolean {
  return schema.relations.get(keyOf(relation)) === relation;
}

export function createRelation(
  session: Session,
  named: Named,
  kind: Relation['kind'],
  fields: Partial<Relation> = {},
): Relation {
  const relation = { ...emptyRelation(named, kind), ...fields };
  session.schema.put(session.schema.relations, keyOf(relation), relation);
  session.transaction.noteCreated(displayName(relation));
  return relation;
}

/** Runs a CREATE. Returns undefined where the relation is there already, and so stays as it is. */
export function createUnlessPresent(
  session: Session,
  written: Name,
  kind: Relation['kind'],
  ifNotExists: boolean | undefined,
): Relation | undefined {
  const named = session.newName(written);
  if (named.schema !== 'pg_temp') {
    session.expectGuard(ifNotExists, `CREATE ${kind.toUpperCase()} IF NOT EXISTS`);
  }
  const existing = session.schema.relations.get(keyOf(named));
  if (existing && !ifNotExists) {
    const reason = `The ${existing.kind} ${displayName(existing)} already exists.`;
    session.contradicts(existing, reason, 'Give it another name, or alter the one that is there.');
  }
  const optional = ifNotExists === true || session.guarded;
  if (existing && optional) return undefined;

  // SQL that could not be read may have created it long ago.
  const doubt = optional ? session.schema.unreadWords.get(named.name) : undefined;
  return doubt === undefined
    ? createRelation(session, named, kind, { inexact: session.guarded })
    : createRelation(session, { ...named, origin: undefined }, kind, { doubt, inexact: true });
}

/** Removes a relation with its partitions, its indexes, and the views and keys that need it. */
export function removeRelation(session: Session, relation: Relation): void {
  const { schema } = session;
  for (const each of familyOf(relation)) {
    if (!isPresent(session, each)) continue;
    schema.put(schema.relations, keyOf(each), undefined);
    for (const index of each.indexes) schema.put(schema.indexes, keyOf(index), undefined);
    for (const { view } of each.readers) removeRelation(session, view);
    for (const { references } of each.constraints) {
      if (references) session.lock(references, 'ACCESS EXCLUSIVE');
    }
  }
  detach(session, relation);
}

export function attach({ schema }: Session, child: Relation, parent: Relation): void {
  schema.change(parent, { children: [...parent.children, child] });
  schema.change(child, { parent });
}

export function detach({ schema }: Session, child: Relation): void {
  const { parent } = child;
  if (!parent) return;
  schema.change(parent, { children: parent.children.filter((each) => each !== child) });
  schema.change(child, { parent: undefined, bound: undefined, inexact: true });
}
