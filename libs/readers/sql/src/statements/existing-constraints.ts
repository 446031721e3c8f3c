import { displayName, type Column, type Constraint, type Relation } from '../schema/objects';
import { quote } from '../text/clause';
import { removeIndex } from './indexes';
import type { Session } from './session';

export function validateConstraint(session: Session, table: Relation, name: string): void {
  const constraint = table.constraints.find((each) => each.name === name);
  if (!constraint) reportMissingConstraint(session, table, name);
  if (!constraint?.validated) session.scan(table, { cause: 'validate', name: quote(name) });
  if (constraint) session.schema.change(constraint, { validated: true });
}

export function reportMissingConstraint(session: Session, table: Relation, name: string): void {
  // A partition has its parent's constraints too.
  if (table.parent) return;
  const known = table.constraints.map((each) => quote(each.name)).join(', ') || 'none';
  const reason = `${displayName(table)} has no constraint ${quote(name)}.`;
  session.contradicts(table, reason, `Check the name. Its constraints are: ${known}.`);
}

export function removeConstraint(session: Session, table: Relation, constraint: Constraint): void {
  const constraints = table.constraints.filter((each) => each !== constraint);
  session.schema.change(table, { constraints });
  if (constraint.index) removeIndex(session, constraint.index);
  if (constraint.references) session.lock(constraint.references, 'ACCESS EXCLUSIVE');
}

export function involves(constraint: Constraint, column: Column): boolean {
  return [...constraint.columns.values()].includes(column);
}

/** A key cannot go while foreign keys rely on it, unless they go with it. */
export function releaseKey(
  session: Session,
  { name, index }: Pick<Constraint, 'name' | 'index'>,
  cascade: boolean,
): void {
  for (const table of index ? session.schema.relations.values() : []) {
    for (const foreign of table.constraints.filter(({ reliesOn }) => reliesOn === index)) {
      const reason = `The foreign key ${quote(foreign.name)} of ${displayName(table)} relies on ${quote(name)}.`;
      if (cascade) removeConstraint(session, table, foreign);
      else session.contradicts(table, reason, 'Drop that foreign key first.');
    }
  }
}
