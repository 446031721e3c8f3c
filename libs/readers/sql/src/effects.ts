import type { LockMode } from './schema/locks';

// What a statement does to a database that holds rows. Every name is quoted as SQL needs it.

export interface HeldLock {
  table: string;
  mode: LockMode;
  /** The statement that took it, when that is an earlier one. */
  takenBy?: string;
}

interface OnTable {
  table: string;
  lock: HeldLock;
  /** Why the unsafe reading had to be taken. */
  assumed?: string;
}

interface OnColumn {
  column: string;
  type: string;
}

export type Rewrite =
  | (OnColumn & { cause: 'type'; from?: string; using?: string; safeInUtc?: boolean })
  | (OnColumn & { cause: 'default'; expression: string; volatile?: string })
  | (OnColumn & { cause: 'sequence' | 'generated' | 'domain' })
  | { cause: 'storage'; change: string };

export type Scan =
  | { cause: 'not-null'; column: string; check: string }
  | { cause: 'constraint'; name: string; definition: string }
  | { cause: 'unique'; name: string; columns: string; primary: boolean }
  | { cause: 'exclusion' | 'validate'; name: string }
  | { cause: 'attach' | 'default-partition'; name: string; condition: string }
  | { cause: 'partition-index'; columns: string; unique: boolean }
  | { cause: 'dependent-index' | 'dependent-check'; name: string; column: string }
  | { cause: 'domain'; domain: string };

interface OnObject extends Partial<OnTable> {
  /** Such as `table`, `column` or `enum value`. */
  object: string;
  name: string;
}

export type Effect =
  | (OnTable & OnColumn & { kind: 'required-column' })
  | (OnObject & {
      kind: 'drop';
      /** Set when the same transaction goes on to create another of that name. */
      replaced?: boolean;
      ifExists?: boolean;
    })
  | (OnTable & { kind: 'empty'; verb: string })
  | (OnObject & { kind: 'rename'; to: string; type?: string; replaced?: boolean })
  | (OnTable & { kind: 'index'; partitioned: boolean })
  | (OnTable & Rewrite & { kind: 'rewrite' })
  | (OnTable & Scan & { kind: 'scan' })
  | (OnTable & { kind: 'backfill'; verb: string; key: string })
  | (OnTable & { kind: 'maintenance'; command: 'VACUUM FULL' | 'CLUSTER' | 'REINDEX' | 'REFRESH' })
  | { kind: 'needs-no-transaction'; command: string; inBlock: boolean }
  | { kind: 'failure'; reason: string; remedy: string }
  | { kind: 'unbatched'; table: string; verb: string; key: string }
  | { kind: 'unguarded'; guard: string }
  | { kind: 'lock-wait'; lock: HeldLock }
  | { kind: 'data-change'; table: string }
  | { kind: 'schema-change' }
  | { kind: 'implicit-on-delete'; table: string; references: string }
  | { kind: 'unread'; reason: string };

export type EffectOf<Kind extends Effect['kind']> = Extract<Effect, { kind: Kind }>;
