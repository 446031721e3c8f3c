import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { decodeText } from '#core';
import type { FileChange } from './draft';

/** A unified diff. `git apply` takes it for a file in UTF-8, and other encodings are shown decoded. */
export function unifiedDiff({ file, before, after }: FileChange, context = 3): string {
  const textOf = (bytes: Buffer): string => {
    const { encoding, raw } = decodeText(bytes, file);
    return encoding === 'utf-8' ? bytes.toString() : raw;
  };
  return createTwoFilesPatch(
    `a/${file}`,
    `b/${file}`,
    textOf(before),
    textOf(after),
    undefined,
    undefined,
    {
      context,
      headerOptions: FILE_HEADERS_ONLY,
    },
  );
}
