import type { EffectOf } from '../effects';
import { LOCK_MODES, type LockMode } from '../schema/locks';
import type { Relation } from '../schema/objects';
import { allOf, isOn } from '../text/tree';
import type { Handlers, Session } from './session';

/** With no table, the command takes each table of the database in turn. */
function maintain(
  session: Session,
  command: EffectOf<'maintenance'>['command'],
  table: Relation | undefined,
  mode: LockMode,
  unnamed = 'every table',
): void {
  if (!table) {
    session.emit({ kind: 'maintenance', command, table: unnamed, lock: { table: unnamed, mode } });
    return;
  }
  session.lock(table, mode);
  if (session.holdsRows(table))
    session.emit({ kind: 'maintenance', command, ...session.on(table) });
}

export const MAINTENANCE_HANDLERS: Handlers = {
  VacuumStmt({ options, rels }, session) {
    if (!isOn(options, 'full')) return;
    const tables = allOf(rels, 'VacuumRelation').map(({ relation }) => session.relation(relation));
    for (const table of tables.length > 0 ? tables : [undefined]) {
      maintain(session, 'VACUUM FULL', table, 'ACCESS EXCLUSIVE');
    }
  },
  ClusterStmt({ relation }, session) {
    maintain(session, 'CLUSTER', relation && session.relation(relation), 'ACCESS EXCLUSIVE');
  },
  ReindexStmt({ kind, relation, params }, session) {
    if (isOn(params, 'concurrently')) session.needsVersion(12, 'REINDEX CONCURRENTLY');
    else if (kind === 'REINDEX_OBJECT_INDEX') {
      const table = session.find(session.schema.indexes, relation)?.table;
      maintain(session, 'REINDEX', table, 'SHARE', `the table of ${relation?.relname ?? ''}`);
    } else maintain(session, 'REINDEX', relation && session.relation(relation), 'SHARE');
  },
  RefreshMatViewStmt({ relation, concurrent }, session) {
    const view = session.relation(relation, 'materialized view');
    // CONCURRENTLY lets reads through, and nothing writes to a materialized view.
    if (!concurrent) maintain(session, 'REFRESH', view, 'ACCESS EXCLUSIVE');
    else if (!view.indexes.some(({ unique, computed }) => unique && !computed) && !view.doubt) {
      session.contradicts(
        undefined,
        'REFRESH … CONCURRENTLY needs a unique index on the view.',
        'Build one first, with no expression and no WHERE.',
      );
    }
  },
  LockStmt({ relations, mode = LOCK_MODES.length }, session) {
    for (const name of allOf(relations, 'RangeVar')) {
      session.lock(session.relation(name), LOCK_MODES[mode - 1] ?? 'ACCESS EXCLUSIVE');
    }
  },
};
