import type { RangeVar, TypeName } from 'libpg-query';
import type { Effect, EffectOf, HeldLock, Rewrite, Scan } from '../effects';
import { blocksWrites, isStronger, type LockMode } from '../schema/locks';
import {
  displayName,
  emptyRelation,
  familyOf,
  type Created,
  type CustomType,
  type Named,
  type Relation,
  type SqlType,
} from '../schema/objects';
import { keyOf, type Schema } from '../schema/schema';
import { SERIAL_TYPES } from '../schema/types';
import type { Statement } from '../text/script';
import { literalOf, wordsOf, type Nodes } from '../text/tree';
import { Transaction } from './transaction-state';

/**
 * `wrapped`: the tool opens a transaction. `implicit`: it sends the script as one query, which the
 * server runs as a transaction if it has several statements. `none`: it sends each by itself.
 */
export type TransactionMode = 'wrapped' | 'implicit' | 'none';

export interface SessionOptions {
  /** Names the script, as the origin of what it creates. */
  origin: string;
  /** Whether what a script created is not in use yet. */
  isUnreleased: (origin: string) => boolean;
  postgresVersion: number;
  mode: TransactionMode;
}

export type Handlers = { [Kind in keyof Nodes]?: (node: Nodes[Kind], session: Session) => void };

/** A name's parts, or a reference to a relation. */
export type Name = readonly string[] | RangeVar | undefined;

function partsOf(name: Name): { schema: string | undefined; name: string } {
  if (name && 'length' in name) return { schema: name.at(-2), name: name.at(-1) ?? '' };
  const temporary = name?.relpersistence === 't';
  return { schema: temporary ? 'pg_temp' : name?.schemaname, name: name?.relname ?? '' };
}

/** The connection that runs one script: it resolves names, holds locks and collects effects. */
export class Session {
  effects: Effect[] = [];
  /** Whether the statement runs only if a condition holds, or has its errors caught. */
  guarded = false;
  readonly settings = new Map<string, string[]>();

  constructor(
    readonly schema: Schema,
    readonly options: SessionOptions,
    public statement: Statement,
    public transaction = new Transaction(schema.savepoint()),
  ) {}

  setting(name: string): string[] | undefined {
    return this.transaction.settings.get(name) ?? this.settings.get(name);
  }

  private get searchPath(): string[] {
    return this.setting('search_path')?.filter((name) => name !== '$user') ?? ['public'];
  }

  /** The name and origin of an object that is being created. */
  newName(written: Name): Named {
    const { schema = this.searchPath[0] ?? 'public', name } = partsOf(written);
    return { schema, name, origin: this.options.origin };
  }

  find<Value>(map: ReadonlyMap<string, Value>, written: Name): Value | undefined {
    const { schema, name } = partsOf(written);
    for (const each of schema === undefined ? ['pg_temp', ...this.searchPath] : [schema]) {
      const found = map.get(keyOf({ schema: each, name }));
      if (found) return found;
    }
    return undefined;
  }

  /** A relation that a statement needs. One that no migration creates is taken to be in use. */
  relation(written: Name, kind: Relation['kind'] = 'table'): Relation {
    const found = this.find(this.schema.relations, written);
    if (found) return found;
    const named = { ...this.newName(written), origin: undefined };
    const doubt = `no earlier migration creates ${displayName(named)}`;
    const relation = { ...emptyRelation(named, kind), doubt, inexact: true };
    this.schema.put(this.schema.relations, keyOf(named), relation);
    this.schema.noteGap(`the history is incomplete, as ${doubt}`);
    return relation;
  }

  /** Whether a statement about an object that is not in the schema is known to do nothing. */
  skipsMissing(ifExists: boolean | undefined): boolean {
    return (ifExists === true || this.guarded) && this.schema.gap === undefined;
  }

  type(written: TypeName | undefined): SqlType {
    const parts = wordsOf(written?.names);
    const name = parts.at(-1) ?? '';
    return {
      name: SERIAL_TYPES.get(name) ?? name,
      modifiers: (written?.typmods ?? []).map((each) => Number(literalOf(each))).filter(isFinite),
      array: written?.arrayBounds !== undefined,
      custom: this.find<CustomType>(this.schema.types, parts),
    };
  }

  isNew({ origin }: Created): boolean {
    return origin !== undefined && this.options.isUnreleased(origin);
  }

  /** Whether the application may be using the table, or one of its partitions. */
  isLive(table: Relation): boolean {
    return table.schema !== 'pg_temp' && familyOf(table).some((each) => !this.isNew(each));
  }

  emit(effect: Effect): void {
    this.effects.push(effect);
  }

  lock(table: Relation, mode: LockMode): void {
    const { locks } = this.transaction;
    const held = locks.get(table);
    if (!this.isLive(table) || (held && isStronger(held.mode, mode))) return;
    locks.set(table, { mode, statement: this.statement });
    if (held?.mode === mode) return;
    const timeout = this.setting('lock_timeout')?.[0] ?? '0';
    if (blocksWrites(mode) && !(parseFloat(timeout) > 0)) {
      this.emit({ kind: 'lock-wait', lock: this.lockOn(table) });
    }
  }

  lockOn(table: Relation): HeldLock {
    const { mode = 'ACCESS SHARE', statement } = this.transaction.locks.get(table) ?? {};
    const earlier = statement !== this.statement && statement;
    return { table: displayName(table), mode, ...(earlier && { takenBy: earlier.text }) };
  }

  /** A lock of this transaction that stops writes, on this table for preference. */
  blockingLock(preferred: Relation): HeldLock | undefined {
    const { locks } = this.transaction;
    const blocks = (table: Relation): boolean =>
      table.kind.match(/^(table|materialized view)$/) !== null &&
      blocksWrites(locks.get(table)?.mode ?? 'ACCESS SHARE');
    const table = [preferred, ...locks.keys()].find(blocks);
    return table && this.lockOn(table);
  }

  /** The fields that every effect on a table has. */
  on(
    table: Relation,
    assumed = table.doubt,
  ): Pick<EffectOf<'index'>, 'table' | 'lock' | 'assumed'> {
    return { table: displayName(table), lock: this.lockOn(table), ...(assumed && { assumed }) };
  }

  rewrite(table: Relation, rewrite: Rewrite, assumed?: string): void {
    if (!this.holdsRows(table)) return;
    this.emit({ kind: 'rewrite', ...this.on(table, assumed), ...rewrite });
  }

  /** Reading a whole table does harm only while writes wait. */
  scan(table: Relation, scan: Scan): void {
    const lock = this.holdsRows(table) && this.blockingLock(table);
    if (lock) this.emit({ kind: 'scan', ...this.on(table), lock, ...scan });
  }

  holdsRows(table: Relation): boolean {
    return this.isLive(table) && table.kind !== 'foreign table' && table.kind !== 'view';
  }

  fail(reason: string, remedy: string): void {
    this.emit({ kind: 'failure', reason, remedy });
  }

  /** A failure that follows from the history, and so is reported only where that is certain. */
  contradicts(table: Relation | undefined, reason: string, remedy: string): void {
    if (!this.guarded && this.schema.gap === undefined && !table?.inexact)
      this.fail(reason, remedy);
  }

  needsVersion(version: number, feature: string): void {
    const { postgresVersion } = this.options;
    if (postgresVersion >= version) return;
    this.fail(
      `${feature} needs PostgreSQL ${version}, and postgresVersion is ${postgresVersion}.`,
      'Do without it, or set gates.migration-safety.postgresVersion to the version that you run.',
    );
  }

  /** Notes DDL that would fail on a second run, unless it has its guard. */
  expectGuard(present: boolean | undefined, guard: string): void {
    if (!present && !this.guarded) this.emit({ kind: 'unguarded', guard });
  }
}
