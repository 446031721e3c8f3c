import type { Node, PartitionBoundSpec } from 'libpg-query';
import { quote } from '../text/clause';
import type { Statement } from '../text/script';

// Fields are read-only so that every change goes through Schema, which can undo it.

export interface Created {
  /** The script that created it. Left out when that is not known. */
  readonly origin?: string;
}

export interface Named extends Created {
  readonly schema: string;
  readonly name: string;
}

export interface SqlType {
  /** The catalog's name for a built-in type, such as `int4`. */
  readonly name: string;
  /** Such as a length, or a precision and a scale. */
  readonly modifiers: readonly number[];
  readonly array: boolean;
  readonly custom?: CustomType;
}

export interface CustomType extends Named {
  readonly kind: 'type' | 'domain';
  /** An enum's values, each with the script that added it. */
  readonly values?: ReadonlyMap<string, string>;
  readonly base?: SqlType;
  /** The names of a domain's constraints. */
  readonly constraints?: readonly string[];
  readonly default?: Node;
}

export interface Column extends Created {
  readonly name: string;
  readonly type?: SqlType;
  readonly notNull?: boolean;
  readonly collation?: string;
  readonly identity?: Created;
  readonly generatedFrom?: readonly Column[];
}

export interface Index extends Named {
  readonly table: Relation;
  /** Undefined stands for an expression. */
  readonly keys: readonly (Column | undefined)[];
  /** Every column that it depends on. */
  readonly columns: readonly Column[];
  readonly unique: boolean;
  /** Whether it has an expression or a WHERE clause. */
  readonly computed: boolean;
}

export interface Constraint {
  readonly name: string;
  readonly kind: 'check' | 'foreign' | 'primary' | 'unique' | 'exclusion';
  /** By the names that they had when it was written. */
  readonly columns: ReadonlyMap<string, Column>;
  readonly validated: boolean;
  readonly condition?: Node;
  readonly references?: Relation;
  /** The unique index that a foreign key relies on. */
  readonly reliesOn?: Index;
  readonly index?: Index;
}

export interface Relation extends Named {
  readonly kind: 'table' | 'view' | 'materialized view' | 'sequence' | 'foreign table';
  readonly columns: readonly Column[];
  readonly constraints: readonly Constraint[];
  readonly indexes: readonly Index[];
  /** Partitions, and tables that inherit from it. */
  readonly children: readonly Relation[];
  /** The views that read it, with the columns that each uses. */
  readonly readers: readonly { view: Relation; columns: readonly Column[] }[];
  /** The triggers and policies that name columns, with the functions that each calls. */
  readonly attachments?: readonly {
    label: string;
    columns: readonly Column[];
    calls: readonly string[];
  }[];
  /** Why what is known of it may be wrong or incomplete. */
  readonly doubt?: string;
  /** Set when it may have columns, constraints or indexes other than those listed. */
  readonly inexact?: boolean;
  readonly parent?: Relation;
  readonly partitionKey?: readonly (Column | undefined)[];
  readonly bound?: PartitionBoundSpec;
  readonly unlogged?: boolean;
  readonly tablespace?: string;
  readonly accessMethod?: string;
  /** Set once rows were copied into it from a table that is in use. */
  readonly filled?: boolean;
  /** Set once a migration has inserted rows of its own. */
  readonly seeded?: boolean;
}

export interface Routine extends Named {
  /** Its argument types, which tell overloads apart. */
  readonly signature: string;
  readonly volatile: boolean;
  readonly definition: Statement;
}

export function emptyRelation(named: Named, kind: Relation['kind']): Relation {
  return { ...named, kind, columns: [], constraints: [], indexes: [], children: [], readers: [] };
}

export function columnOf(table: Relation, name: string | undefined): Column | undefined {
  return table.columns.find((column) => column.name === name);
}

/** A table with its partitions and heirs, at every depth. */
export function familyOf(table: Relation): Relation[] {
  const family = new Set([table]);
  for (const member of family) for (const child of member.children) family.add(child);
  return [...family];
}

export function displayName({ schema, name }: Named): string {
  return schema === 'public' || schema === 'pg_temp'
    ? quote(name)
    : `${quote(schema)}.${quote(name)}`;
}
