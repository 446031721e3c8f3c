import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { decodeText } from '#core';
import type { FileChange } from './draft';

/** A unified diff. `git apply` takes it for a file in UTF-8, and other encodings are shown decoded. */
export function unifiedDiff({ file, from, before, after }: FileChange, context = 3): string {
  const textOf = (bytes: Buffer): string => {
    const { encoding, raw } = decodeText(bytes, file);
    return encoding === 'utf-8' ? bytes.toString() : raw;
  };
  const rename =
    from === undefined
      ? ''
      : `diff --git a/${from} b/${file}\nrename from ${from}\nrename to ${file}\n`;
  if (before?.equals(after)) return rename;
  const patch = createTwoFilesPatch(
    before ? `a/${from ?? file}` : '/dev/null',
    `b/${file}`,
    before ? textOf(before) : '',
    textOf(after),
    undefined,
    undefined,
    { context, headerOptions: FILE_HEADERS_ONLY },
  );
  return rename + patch;
}

/** Moves come last, since git would read a plain diff that follows one as part of it. */
export function inDiffOrder(changes: readonly FileChange[]): FileChange[] {
  return changes.toSorted((a, b) => Number(a.from !== undefined) - Number(b.from !== undefined));
}
