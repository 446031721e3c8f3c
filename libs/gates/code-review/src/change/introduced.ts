import { groupBy, memoise, type Violation } from '#core';
import type { LineDiff } from './line-diff';
import type { Review } from './review';

type Found = Violation & { secret?: string; variant?: string };
type Side = 'before' | 'after';

/** Two violations are the same fault if they get the same place. */
type Placer = (diff: LineDiff | undefined, line: number, side: Side) => unknown[] | undefined;

/**
 * One rule's violations, less those that were there before: on a line that did not change, on one
 * that was only moved, or on one that was edited in place. Each old violation excuses one.
 */
export function introduced<Each extends Found>(
  { edits }: Review,
  before: readonly Found[],
  after: readonly Each[],
): Each[] {
  const diffs = {
    before: new Map(edits.map((edit) => [edit.before?.path, edit.diff])),
    after: new Map(edits.map((edit) => [edit.path, edit.diff])),
  };
  // Thousands of violations may share one long line, so keys hold a number in place of each part.
  const ids = new Map<unknown, number>();
  const idOf = (part: unknown): number => ids.get(part) ?? ids.set(part, ids.size).size - 1;
  const bare = memoise((lines: readonly string[]) => lines.map((text) => text.replace(/\s/g, '')));

  const placers: Placer[] = [
    (diff, line, side) => diff && [diff, side === 'after' ? diff.oldLineOf(line) : line],
    (diff, line, side) => [(diff && bare(diff[side])[line - 1]) ?? ''],
    (diff, line, side) => {
      const hunk = diff?.hunkAt(line, side);
      return hunk && [hunk];
    },
  ];
  const unclaimed = new Set(before);
  let remaining = [...after];
  for (const placeOf of placers) {
    // A secret that was replaced is new, and so is another input's path to the same place.
    const keyOf = ({ file, line = 0, secret, variant }: Found, side: Side): string | undefined =>
      (diffs[side].has(file) ? placeOf(diffs[side].get(file), line, side) : [file, line])
        ?.concat(secret, variant)
        .map(idOf)
        .join();
    const lastFirst = [...unclaimed].reverse();
    const anyAt = groupBy(lastFirst, (old) => keyOf(old, 'before'));
    const asSureAt = groupBy(lastFirst, (old) => [keyOf(old, 'before'), old.confidence].join(' '));

    remaining = remaining.filter((now) => {
      const key = keyOf(now, 'after');
      if (key === undefined) return true;
      // So is a fault that became certain.
      const olds =
        now.confidence === 'inferred'
          ? anyAt.get(key)
          : asSureAt.get([key, now.confidence].join(' '));
      for (let old = olds?.pop(); old; old = olds?.pop()) if (unclaimed.delete(old)) return false;
      return true;
    });
  }
  return remaining;
}
