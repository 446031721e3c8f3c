import type { PartitionBoundSpec } from 'libpg-query';
import { displayName, type Relation } from '../schema/objects';
import { describeBound, overlaps, provesInside, provesOutside } from '../schema/proofs';
import { quote } from '../text/clause';
import { chooseName, hasIndexLike } from './indexes';
import { attach } from './relations';
import type { Session } from './session';

/** Both CREATE TABLE … PARTITION OF and ATTACH PARTITION. */
export function addPartition(
  session: Session,
  parent: Relation,
  partition: Relation,
  bound: PartitionBoundSpec,
): void {
  const condition = describeBound(parent, bound);
  const checkName = (table: Relation): string => quote(chooseName(session, table, [], 'bounds'));
  session.lock(partition, 'ACCESS EXCLUSIVE');
  const takesEveryRow =
    bound.is_default === true && parent.children.length === 0 && !parent.inexact;
  if (!takesEveryRow && !provesInside(partition, parent, bound)) {
    session.scan(partition, { cause: 'attach', name: checkName(partition), condition });
  }
  inheritIndexesAndKeys(session, parent, partition);
  const rival = parent.children.find((child) => child.bound && overlaps(child.bound, bound));
  if (rival) {
    const reason = `The bounds of ${displayName(partition)} overlap those of ${displayName(rival)}.`;
    session.contradicts(undefined, reason, 'Choose other bounds, or detach that partition first.');
  }

  const fallback = parent.children.find((child) => child.bound?.is_default);
  if (fallback) session.lock(fallback, 'ACCESS EXCLUSIVE');
  if (fallback && !provesOutside(fallback, parent, bound)) {
    session.scan(fallback, { cause: 'default-partition', name: checkName(fallback), condition });
  }
  attach(session, partition, parent);
  session.schema.change(partition, { bound });
}

function inheritIndexesAndKeys(session: Session, parent: Relation, partition: Relation): void {
  for (const index of parent.indexes.filter((each) => !hasIndexLike(partition, each))) {
    const columns = index.keys.map((key) => (key ? quote(key.name) : '<expression>')).join(', ');
    session.scan(partition, { cause: 'partition-index', columns, unique: index.unique });
  }
  for (const { name, references, columns } of parent.constraints) {
    if (!references) continue;
    session.lock(references, 'SHARE ROW EXCLUSIVE');
    if (partition.constraints.some((own) => own.references === references && own.validated))
      continue;
    const keys = [...columns.values()].map((column) => quote(column.name)).join(', ');
    const definition = `FOREIGN KEY (${keys}) REFERENCES ${displayName(references)}`;
    session.scan(partition, { cause: 'constraint', name: quote(name), definition });
  }
}
