import type { Node } from 'libpg-query';
import { allOf, as, findAll, isOn, literalOf, wordsOf } from '../text/tree';
import type { Handlers, Session } from './session';

const CONTROLS: Record<string, 'begin' | 'commit' | 'rollback'> = {
  TRANS_STMT_BEGIN: 'begin',
  TRANS_STMT_START: 'begin',
  TRANS_STMT_COMMIT: 'commit',
  TRANS_STMT_ROLLBACK: 'rollback',
};

export function transactionControl(node: Node): 'begin' | 'commit' | 'rollback' | undefined {
  return CONTROLS[as(node, 'TransactionStmt')?.kind ?? ''];
}

const NEVER_IN_A_TRANSACTION: Record<string, string> = {
  CreatedbStmt: 'CREATE DATABASE',
  DropdbStmt: 'DROP DATABASE',
  CreateTableSpaceStmt: 'CREATE TABLESPACE',
  DropTableSpaceStmt: 'DROP TABLESPACE',
  AlterSystemStmt: 'ALTER SYSTEM',
};

/** The name of the command, if PostgreSQL refuses to run it inside a transaction. */
export function whyNoTransaction(node: Node, postgresVersion: number): string | undefined {
  if (as(node, 'IndexStmt')?.concurrent) return 'CREATE INDEX CONCURRENTLY';
  if (as(node, 'DropStmt')?.concurrent) return 'DROP INDEX CONCURRENTLY';
  if (as(node, 'VacuumStmt')?.is_vacuumcmd) return 'VACUUM';
  if ('ClusterStmt' in node && !node.ClusterStmt.relation) return 'CLUSTER';
  if ('ReindexStmt' in node) {
    const { params, relation } = node.ReindexStmt;
    return isOn(params, 'concurrently') ? 'REINDEX CONCURRENTLY' : relation ? undefined : 'REINDEX';
  }
  if ('AlterEnumStmt' in node && node.AlterEnumStmt.oldVal === undefined && postgresVersion < 12) {
    return 'ALTER TYPE … ADD VALUE';
  }
  const commands = allOf(as(node, 'AlterTableStmt')?.cmds, 'AlterTableCmd');
  if (commands.some(({ def }) => as(def, 'PartitionCmd')?.concurrent)) {
    return 'DETACH PARTITION CONCURRENTLY';
  }
  return NEVER_IN_A_TRANSACTION[Object.keys(node)[0] ?? ''];
}

function set(session: Session, name: string, values: string[] | undefined, local: boolean): void {
  const key = name.toLowerCase();
  const settings = local ? session.transaction.settings : session.settings;
  session.transaction.settings.delete(key);
  if (values) settings.set(key, values);
  else settings.delete(key);
}

/** `SELECT set_config(name, value, is_local)` is SET by another name. */
export function applySetConfig(node: Node, session: Session): void {
  for (const { funcname, args = [] } of findAll(node, 'FuncCall')) {
    const [name, value, local] = args.map(literalOf);
    if (wordsOf(funcname).at(-1) !== 'set_config' || !name || value === undefined) continue;
    set(session, name, value.match(/[^\s,"]+/g) ?? [], local === 'true');
  }
}

export const SETTING_HANDLERS: Handlers = {
  VariableSetStmt({ kind, name = '', args, is_local: local = false }, session) {
    if (kind === 'VAR_RESET_ALL') {
      session.settings.clear();
      session.transaction.settings.clear();
    }
    const values = kind === 'VAR_SET_VALUE' ? args?.map((arg) => literalOf(arg) ?? '') : undefined;
    set(session, name, values, local);
  },
};
