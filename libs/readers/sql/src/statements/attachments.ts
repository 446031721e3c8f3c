import type { AlterPolicyStmt, Node, RangeVar } from 'libpg-query';
import type { LockMode } from '../schema/locks';
import { columnOf, type Relation } from '../schema/objects';
import { quote } from '../text/clause';
import { columnNamesIn, findAll, wordsOf } from '../text/tree';
import type { Handlers, Session } from './session';

// Triggers, policies and rules. Each locks its table, and pins the types of the columns that it names.

type Attachment = NonNullable<Relation['attachments']>[number];

export function removeAttachments(
  session: Session,
  table: Relation,
  test: (attachment: Attachment) => boolean,
): void {
  if (!table.attachments?.some(test)) return;
  session.schema.change(table, { attachments: table.attachments.filter((each) => !test(each)) });
}

function lock(session: Session, name: RangeVar | undefined, mode: LockMode): Relation {
  const table = session.relation(name);
  session.lock(table, mode);
  return table;
}

function record(
  session: Session,
  table: Relation,
  label: string,
  names: readonly string[],
  code: (Node | undefined)[],
): void {
  removeAttachments(session, table, (each) => each.label === label);
  // A name in a subquery may be another table's.
  const inCode = findAll(code, 'SubLink').length > 0 ? [] : columnNamesIn(code);
  const columns = [...names, ...inCode].flatMap((name) => columnOf(table, name) ?? []);
  const calls = findAll(code, 'FuncCall').map(({ funcname }) => wordsOf(funcname).at(-1) ?? '');
  if (columns.length === 0 || session.guarded) return;
  session.schema.change(table, {
    attachments: [...(table.attachments ?? []), { label, columns, calls }],
  });
}

export const ATTACHMENT_HANDLERS: Handlers = {
  CreateTrigStmt({ relation, replace, trigname = '', columns, whenClause, funcname }, session) {
    if (replace) session.needsVersion(14, 'CREATE OR REPLACE TRIGGER');
    const table = lock(session, relation, 'SHARE ROW EXCLUSIVE');
    record(session, table, `trigger ${quote(trigname)}`, wordsOf(columns), [
      whenClause,
      { FuncCall: { funcname } },
    ]);
  },
  CreatePolicyStmt: recordPolicy,
  AlterPolicyStmt: recordPolicy,
  RuleStmt({ relation }, session) {
    lock(session, relation, 'ACCESS EXCLUSIVE');
  },
};

function recordPolicy(
  { table, policy_name: name = '', qual, with_check: check }: AlterPolicyStmt,
  session: Session,
): void {
  record(
    session,
    lock(session, table, 'ACCESS EXCLUSIVE'),
    `policy ${quote(name)}`,
    [],
    [qual, check],
  );
}
