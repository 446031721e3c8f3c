import type { Node } from 'libpg-query';
import type { Effect } from './effects';
import type { Schema } from './schema/schema';
import { ALTER_TABLE_HANDLERS } from './statements/alter-table';
import { ATTACHMENT_HANDLERS } from './statements/attachments';
import { CREATE_HANDLERS, createFromQuery } from './statements/create';
import { checkEnumUse, TYPE_HANDLERS } from './statements/custom-types';
import { DROP_HANDLERS } from './statements/drop';
import { INDEX_HANDLERS } from './statements/indexes';
import { MAINTENANCE_HANDLERS } from './statements/maintenance';
import { QUERY_HANDLERS, readTables, writesInWith } from './statements/queries';
import { removeRelation } from './statements/relations';
import { RENAME_HANDLERS } from './statements/rename';
import { bodyOf, ROUTINE_HANDLERS } from './statements/routines';
import { Session, type Handlers, type SessionOptions } from './statements/session';
import { Transaction } from './statements/transaction-state';
import {
  applySetConfig,
  SETTING_HANDLERS,
  transactionControl,
  whyNoTransaction,
} from './statements/transactions';
import type { Script, Statement } from './text/script';
import { as, findAll, wordsOf } from './text/tree';

/** One statement that runs, with what it does. */
export interface Step {
  statement: Statement;
  /** The script's own statement: this one, or the block or the call that runs it. */
  outer: Statement;
  /** The best place in the script to point at. */
  offset: number;
  effects: Effect[];
}

export interface Simulation {
  steps: Step[];
  /** For a tool that runs several scripts in one transaction. */
  transaction: Transaction | undefined;
}

const SCHEMA_HANDLERS: Handlers = {
  ...CREATE_HANDLERS,
  ...ALTER_TABLE_HANDLERS,
  ...INDEX_HANDLERS,
  ...DROP_HANDLERS,
  ...RENAME_HANDLERS,
  ...TYPE_HANDLERS,
  ...ROUTINE_HANDLERS,
  ...ATTACHMENT_HANDLERS,
};

const HANDLERS: Handlers = {
  ...SCHEMA_HANDLERS,
  ...QUERY_HANDLERS,
  ...MAINTENANCE_HANDLERS,
  ...SETTING_HANDLERS,
  SelectStmt(select, session) {
    const node = { SelectStmt: select };
    applySetConfig(node, session);
    if (select.intoClause) createFromQuery(session, select.intoClause, node, 'table');
    else readTables(session, node, 'SELECT');
  },
};

/** Dynamic SQL that starts in one of these ways leaves the schema as it is. */
const LEAVES_SCHEMA =
  /^(format\s*\(\s*)?(e?'|\$\w*\$)\s*(grant|revoke|comment|select|insert|update|delete|analyze|set)\s/i;
// Routines that each call others many times could otherwise take exponential time.
const MOST_CALLS = 1000;

/** Works out what each statement of a script does, and applies it to the schema. */
export function simulate(
  schema: Schema,
  script: Script,
  options: SessionOptions,
  continued?: Transaction,
): Simulation {
  const noteUnread = (): void => {
    for (const { text } of script.problems) {
      schema.noteGap(`part of ${options.origin} could not be read`, text);
    }
  };
  noteUnread();
  const [first] = script.statements;
  if (!first) return { steps: [], transaction: continued };
  const run = new ScriptRun(new Session(schema, options, first, continued));
  run.all(script.statements);
  // The unread part may also have changed what the rest created.
  noteUnread();
  return { steps: run.steps, transaction: run.session.transaction };
}

class ScriptRun {
  readonly steps: Step[] = [];
  /** The blocks and routines that are running, from the outermost. */
  private readonly blocks: Statement[] = [];
  private inTransaction = false;
  private calls = 0;

  constructor(readonly session: Session) {}

  all(statements: readonly Statement[]): void {
    const { mode } = this.session.options;
    const implicit = mode === 'implicit' && statements.length > 1;
    this.inTransaction = mode === 'wrapped' || implicit;
    for (const statement of statements) {
      const control = transactionControl(statement.node);
      if (control === 'begin') this.inTransaction = true;
      else if (control) {
        if (control === 'rollback') this.session.transaction.undo();
        this.inTransaction = implicit || as(statement.node, 'TransactionStmt')?.chain === true;
        this.commit();
      } else {
        this.one({ statement, outer: statement, offset: statement.offset, effects: [] }, false);
        if (!this.inTransaction) this.commit();
      }
    }
    for (const relation of this.createdTemporary) removeRelation(this.session, relation);
  }

  private get createdTemporary(): ReturnType<Session['relation']>[] {
    return this.steps.flatMap(({ statement: { node } }) => {
      const into = as(node, 'CreateTableAsStmt')?.into ?? as(node, 'SelectStmt')?.intoClause;
      const name = as(node, 'CreateStmt')?.relation ?? into?.rel;
      const found =
        name?.relpersistence === 't' && this.session.find(this.session.schema.relations, name);
      return found || [];
    });
  }

  private commit(): void {
    this.session.transaction = new Transaction(this.session.schema.savepoint());
  }

  private one(step: Step, guarded: boolean): void {
    const { session } = this;
    const { statement, effects } = step;
    const { node } = statement;
    this.steps.push(step);
    Object.assign(session, { statement, effects, guarded });

    const inBlock = this.blocks.length > 0;
    const command = whyNoTransaction(node, session.options.postgresVersion);
    if (command && (inBlock || this.inTransaction)) {
      session.emit({ kind: 'needs-no-transaction', command, inBlock });
    }
    if ('LockStmt' in node && !inBlock && !this.inTransaction) {
      session.fail(
        'LOCK TABLE works only inside a transaction.',
        'Put it between BEGIN and COMMIT.',
      );
    }
    if (transactionControl(node) === 'commit') {
      if (!this.inTransaction) this.commit();
      else
        session.emit({
          kind: 'needs-no-transaction',
          command: 'COMMIT in a block',
          inBlock: false,
        });
    }
    checkEnumUse(node, session);
    for (const each of [...writesInWith(node), node]) dispatch(each, session);

    for (const block of this.blocksRunBy(statement)) {
      if (this.blocks.includes(block) || ++this.calls > MOST_CALLS) continue;
      this.blocks.push(block);
      this.inside(block, step, guarded);
      this.blocks.pop();
    }
  }

  private blocksRunBy(statement: Statement): Statement[] {
    const { node } = statement;
    if ('DoStmt' in node) return [statement];
    const procedure = as(node, 'CallStmt')?.funccall;
    const calls = procedure ? [procedure] : 'SelectStmt' in node ? findAll(node, 'FuncCall') : [];
    return calls
      .flatMap(
        ({ funcname }) => this.session.find(this.session.schema.routines, wordsOf(funcname)) ?? [],
      )
      .filter(({ volatile }) => volatile)
      .map(({ definition }) => definition);
  }

  private inside(block: Statement, caller: Step, callIsGuarded: boolean): void {
    const { outer } = caller;
    const { schema, options } = this.session;
    let searchFrom = 0;
    for (const { statements, written, guarded } of bodyOf(block)) {
      const at = block === outer ? outer.text.indexOf(written, searchFrom) : -1;
      if (at >= 0) searchFrom = at + 1;
      const offset = at >= 0 ? outer.offset + at : caller.offset;
      for (const statement of statements ?? []) {
        this.one({ statement, outer, offset, effects: [] }, guarded || callIsGuarded);
      }
      if (statements) continue;
      const effects: Effect[] = [{ kind: 'unread', reason: 'its SQL is known only when it runs' }];
      this.steps.push({ statement: caller.statement, outer, offset, effects });
      if (LEAVES_SCHEMA.test(written)) continue;
      // The name of a table that it alters may come from anywhere in the block.
      const named = /^(format\s*\(\s*)?'\s*create\s+(?!table)/i.test(written)
        ? written
        : block.text;
      schema.noteGap(`${options.origin} runs dynamic SQL`, named);
    }
  }
}

function dispatch(node: Node, session: Session): void {
  for (const [kind, body] of Object.entries(node)) {
    const handler = HANDLERS[kind as keyof Handlers] as
      ((node: unknown, session: Session) => void) | undefined;
    if (kind in SCHEMA_HANDLERS && kind !== 'TruncateStmt') session.emit({ kind: 'schema-change' });
    handler?.(body, session);
  }
}
