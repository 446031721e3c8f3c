import type { Violation } from '#core';
import type { FileEdit, Review } from './review';

type Found = Violation & { secret?: string };

/**
 * One rule's violations, less those that were there before: on a line that did not change, on one
 * that was only moved, or on one that was edited in place. Each old violation excuses one.
 */
export function introduced<Each extends Found>(
  { edits }: Review,
  before: readonly Found[],
  after: readonly Each[],
): Each[] {
  const oldEdits = new Map(edits.map((edit) => [edit.before?.path, edit]));
  const newEdits = new Map(edits.map((edit) => [edit.path, edit]));
  const textAt = (lines: readonly string[] | undefined, { line = 0 }: Found): string =>
    lines?.[line - 1]?.replace(/\s/g, '') ?? '';

  const matches: ((now: Found, old: Found, edit?: FileEdit, oldEdit?: FileEdit) => boolean)[] = [
    (now, old, edit, oldEdit) =>
      edit === oldEdit && edit?.diff.oldLineOf(now.line ?? 0) === old.line,
    (now, old, edit, oldEdit) =>
      textAt(edit?.diff.after, now) === textAt(oldEdit?.diff.before, old),
    (now, old, edit, oldEdit) =>
      edit === oldEdit && edit?.diff.replaces(now.line ?? 0, old.line ?? 0) === true,
  ];
  const unclaimed = new Set(before);
  let remaining = [...after];
  for (const isSame of matches) {
    remaining = remaining.filter((now) => {
      const old = [...unclaimed].find(
        (each) =>
          // A fault that became certain, or a secret that was replaced, is new.
          each.secret === now.secret &&
          (each.confidence === now.confidence || now.confidence === 'inferred') &&
          isSame(now, each, newEdits.get(now.file), oldEdits.get(each.file)),
      );
      return !old || !unclaimed.delete(old);
    });
  }
  return remaining;
}
