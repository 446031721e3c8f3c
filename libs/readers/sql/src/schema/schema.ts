import type { Created, CustomType, Index, Named, Relation, Routine } from './objects';

export function keyOf({ schema, name }: Named): string {
  return `${schema}\0${name}`;
}

/** What the migrations so far have built. */
export class Schema {
  readonly relations = new Map<string, Relation>();
  readonly indexes = new Map<string, Index>();
  readonly types = new Map<string, CustomType>();
  readonly routines = new Map<string, readonly Routine[]>();
  readonly namespaces = new Map<string, Created>([['public', {}]]);
  readonly extensions = new Map<string, Created>();
  /** The words of SQL that could not be read, each with the reason. */
  readonly unreadWords = new Map<string, string>();
  /** Why the database may hold objects that are not listed here. */
  readonly gap?: string;

  // Copying the schema to try each rollback would make a long history quadratic.
  private readonly undoLog: (() => void)[] = [];

  change<Target extends object>(target: Target, patch: Partial<Target>): void {
    const earlier = Object.keys(patch).map((key) => [key, target[key as keyof Target]]);
    this.undoLog.push(() => void Object.assign(target, Object.fromEntries(earlier)));
    Object.assign(target, patch);
  }

  /** Sets an entry of one of the maps above, or removes it. */
  put<Value>(map: Map<string, Value>, key: string, value: Value | undefined): void {
    const write = (entry: Value | undefined): void => {
      if (entry === undefined) map.delete(key);
      else map.set(key, entry);
    };
    const earlier = map.get(key);
    this.undoLog.push(() => {
      write(earlier);
    });
    write(value);
  }

  /** Returns a function that undoes every change made from now on. */
  savepoint(): () => void {
    const { length } = this.undoLog;
    return () => {
      while (this.undoLog.length > length) this.undoLog.pop()?.();
    };
  }

  /** Records that something unknown ran. The tables that its text names are in doubt from now on. */
  noteGap(reason: string, text = ''): void {
    if (this.gap === undefined) this.change<Schema>(this, { gap: reason });
    const words = text.match(/[\p{L}_][\p{L}\d_$]*/gu) ?? [];
    for (const name of new Set(words.flatMap((word) => [word, word.toLowerCase()]))) {
      this.put(this.unreadWords, name, reason);
      for (const schema of this.namespaces.keys()) {
        const relation = this.relations.get(keyOf({ schema, name }));
        if (relation) this.change(relation, { doubt: reason, inexact: true });
      }
    }
  }
}
