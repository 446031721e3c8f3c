import type { EffectOf } from '../effects';
import type { LockMode } from '../schema/locks';
import type { CustomType, Relation } from '../schema/objects';
import type { Statement } from '../text/script';

/** What lasts until the next commit. */
export class Transaction {
  /** Only those on tables that are in use. */
  readonly locks = new Map<Relation, { mode: LockMode; statement: Statement }>();
  /** From SET LOCAL. */
  readonly settings = new Map<string, string[]>();
  readonly newTypes = new Set<CustomType>();
  readonly newEnumValues: { type: CustomType; value: string }[] = [];
  readonly drops: EffectOf<'drop'>[] = [];

  /** The types that gave up their names, each with the effect that says so. */
  readonly renamedTypes = new Map<CustomType, EffectOf<'rename'>>();

  constructor(readonly undo: () => void) {}

  /** No other session sees the gap between a drop and a creation under the same name. */
  noteCreated(name: string): void {
    for (const drop of this.drops) if (drop.name === name && !drop.table) drop.replaced = true;
    for (const rename of this.renamedTypes.values())
      if (rename.name === name) rename.replaced = true;
  }
}
