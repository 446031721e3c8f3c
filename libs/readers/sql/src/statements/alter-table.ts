import type { AlterTableCmd, AlterTableType } from 'libpg-query';
import { isStronger, type LockMode } from '../schema/locks';
import { displayName, type Relation } from '../schema/objects';
import { describeType } from '../schema/types';
import { quote } from '../text/clause';
import { allOf, as } from '../text/tree';
import { changeColumnType } from './column-type';
import { addColumn, dropColumn } from './columns';
import { addConstraint, setNotNull } from './constraints';
import {
  involves,
  releaseKey,
  removeConstraint,
  reportMissingConstraint,
  validateConstraint,
} from './existing-constraints';
import { requireColumn } from './indexes';
import { addPartition } from './partitions';
import { attach, detach } from './relations';
import type { Handlers, Session } from './session';

type Action = (session: Session, table: Relation, command: AlterTableCmd) => void;

const LIGHT =
  /^AT_(SetStatistics|(Set|Reset)(Rel)?Options|ClusterOn|DropCluster|ValidateConstraint|DetachPartitionFinalize)$/;

function lockFor({ subtype = 'AT_AddColumn', def }: AlterTableCmd, version: number): LockMode {
  const light =
    LIGHT.test(subtype) ||
    (subtype === 'AT_AttachPartition' && version >= 12) ||
    as(def, 'PartitionCmd')?.concurrent;
  if (light) return 'SHARE UPDATE EXCLUSIVE';
  const foreignKey = as(def, 'Constraint')?.contype === 'CONSTR_FOREIGN';
  return foreignKey || subtype.includes('Trig') ? 'SHARE ROW EXCLUSIVE' : 'ACCESS EXCLUSIVE';
}

/** PostgreSQL runs a statement's drops first, whatever the order in which they are written. */
const PASSES = [/^AT_Drop/, /^AT_AlterColumnType$/, /^AT_AddColumn$/, /^AT_(Add|SetNotNull)/, /^/];

function passOf({ subtype = 'AT_AddColumn' }: AlterTableCmd): number {
  return PASSES.findIndex((pass) => pass.test(subtype));
}

/** Moves the table's rows, unless it is stored in that way already. */
function restore(
  session: Session,
  table: Relation,
  patch: Partial<Relation>,
  change: string,
): void {
  const current = { unlogged: false, tablespace: 'pg_default', accessMethod: 'heap' };
  const same = (Object.keys(patch) as (keyof typeof current)[]).every(
    (key) => patch[key] === (table[key] ?? current[key]),
  );
  if ((!same || table.doubt !== undefined) && !table.partitionKey) {
    session.rewrite(table, { cause: 'storage', change });
  }
  session.schema.change(table, patch);
}

const ACTIONS: Partial<Record<AlterTableType, Action>> = {
  AT_AddColumn(session, table, { def, missing_ok: ifNotExists = false }) {
    addColumn(session, table, as(def, 'ColumnDef') ?? {}, ifNotExists);
  },
  AT_DropColumn(session, table, { name = '', missing_ok: ifExists = false }) {
    dropColumn(session, table, name, ifExists);
  },
  AT_AlterColumnType(session, table, { name = '', def }) {
    changeColumnType(session, table, name, as(def, 'ColumnDef') ?? {});
  },
  AT_ColumnDefault(session, table, { name = '' }) {
    requireColumn(session, table, name);
  },
  AT_SetNotNull(session, table, { name = '' }) {
    setNotNull(session, table, name);
  },
  AT_DropNotNull(session, table, { name = '' }) {
    const column = requireColumn(session, table, name);
    if (table.constraints.some((each) => each.kind === 'primary' && involves(each, column))) {
      const reason = `${quote(name)} is in the primary key, so it must stay NOT NULL.`;
      session.contradicts(table, reason, 'Drop the primary key first.');
    }
    session.schema.change(column, { notNull: false });
  },
  AT_SetExpression(session, table, { name = '' }) {
    const { type } = requireColumn(session, table, name);
    session.needsVersion(17, 'SET EXPRESSION');
    const names = { column: quote(name), type: type ? describeType(type) : '<type>' };
    session.rewrite(table, { cause: 'generated', ...names });
  },
  AT_DropExpression(session, table, { name = '' }) {
    session.schema.change(requireColumn(session, table, name), { generatedFrom: undefined });
  },
  AT_AddIdentity(session, table, { name = '' }) {
    const column = requireColumn(session, table, name);
    if (!column.notNull) {
      const reason = `${quote(name)} must be NOT NULL before it can be an identity column.`;
      session.contradicts(table, reason, 'Make it NOT NULL first, behind a validated CHECK.');
    }
    session.schema.change(column, { identity: { origin: session.options.origin } });
  },
  AT_DropIdentity(session, table, { name = '' }) {
    const column = requireColumn(session, table, name);
    if (column.identity && !session.isNew(column.identity)) {
      const object = 'identity sequence of';
      session.emit({ kind: 'drop', object, name: quote(name), ...session.on(table) });
    }
    session.schema.change(column, { identity: undefined });
  },
  AT_AddConstraint(session, table, { def }) {
    addConstraint(session, table, as(def, 'Constraint') ?? {});
  },
  AT_ValidateConstraint(session, table, { name = '' }) {
    validateConstraint(session, table, name);
  },
  AT_AlterConstraint(session, table, { def }) {
    const {
      conname = '',
      alterEnforceability,
      is_enforced: enforced,
    } = as(def, 'ATAlterConstraint') ?? {};
    if (!alterEnforceability) return;
    session.needsVersion(18, 'ENFORCED');
    const constraint = table.constraints.find(({ name }) => name === conname);
    if (enforced) validateConstraint(session, table, conname);
    else if (constraint) session.schema.change(constraint, { validated: false });
  },
  AT_DropConstraint(session, table, { name = '', missing_ok: ifExists, behavior }) {
    session.expectGuard(ifExists, 'DROP CONSTRAINT IF EXISTS');
    const constraint = table.constraints.find((each) => each.name === name);
    // From version 18, every NOT NULL is a constraint with a name.
    const notNull = table.columns.find((each) => name === `${table.name}_${each.name}_not_null`);
    if (constraint) releaseKey(session, constraint, behavior === 'DROP_CASCADE');
    if (constraint) removeConstraint(session, table, constraint);
    else if (notNull && session.options.postgresVersion >= 18) {
      session.schema.change(notNull, { notNull: false });
    } else if (!ifExists) reportMissingConstraint(session, table, name);
  },
  AT_SetLogged(session, table) {
    restore(session, table, { unlogged: false }, 'SET LOGGED');
  },
  AT_SetUnLogged(session, table) {
    restore(session, table, { unlogged: true }, 'SET UNLOGGED');
  },
  AT_SetTableSpace(session, table, { name }) {
    restore(session, table, { tablespace: name }, 'SET TABLESPACE');
  },
  AT_SetAccessMethod(session, table, { name = 'heap' }) {
    session.needsVersion(15, 'SET ACCESS METHOD');
    restore(session, table, { accessMethod: name }, 'SET ACCESS METHOD');
  },
  AT_AttachPartition(session, table, { def }) {
    const { name, bound = {} } = as(def, 'PartitionCmd') ?? {};
    addPartition(session, table, session.relation(name), bound);
  },
  AT_DetachPartition(session, _, { def }) {
    const { name, concurrent } = as(def, 'PartitionCmd') ?? {};
    const partition = session.relation(name);
    if (concurrent) session.needsVersion(14, 'DETACH PARTITION CONCURRENTLY');
    else session.lock(partition, 'ACCESS EXCLUSIVE');
    detach(session, partition);
  },
  AT_AddInherit(session, table, { def }) {
    attach(session, table, session.relation(as(def, 'RangeVar')));
  },
  AT_DropInherit(session, table) {
    detach(session, table);
  },
};

export const ALTER_TABLE_HANDLERS: Handlers = {
  AlterTableStmt({ relation, cmds, objtype, missing_ok: ifExists }, session) {
    const commands = allOf(cmds, 'AlterTableCmd').sort((a, b) => passOf(a) - passOf(b));
    const index = session.find(session.schema.indexes, relation);
    if (index || objtype === 'OBJECT_INDEX') {
      if (!index || !commands.some(({ subtype }) => subtype === 'AT_SetTableSpace')) return;
      session.lock(index.table, 'ACCESS EXCLUSIVE');
      session.rewrite(index.table, { cause: 'storage', change: 'Moving an index to a tablespace' });
      return;
    }
    if (objtype === 'OBJECT_TYPE') {
      const type = session.find(session.schema.types, relation);
      for (const { subtype, name = '' } of type && session.isNew(type) ? [] : commands) {
        if (subtype !== 'AT_DropColumn') continue;
        const owner = displayName(type ?? session.newName(relation));
        session.emit({ kind: 'drop', object: 'attribute', name: `${owner}.${quote(name)}` });
      }
      return;
    }
    if (!session.find(session.schema.relations, relation) && session.skipsMissing(ifExists)) return;

    const table = session.relation(relation);
    const modes = commands.map((command) => lockFor(command, session.options.postgresVersion));
    session.lock(
      table,
      modes.reduce((a, b) => (isStronger(a, b) ? a : b), 'ACCESS SHARE'),
    );
    for (const command of commands) {
      if (command.subtype) ACTIONS[command.subtype]?.(session, table, command);
    }
    // The condition may not have held.
    if (session.guarded) session.schema.change(table, { inexact: true });
  },
};
