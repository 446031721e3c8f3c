import type { FileOperation, Fix } from '#core';
import type { Place } from '#readers/specs';

export function editOf({ part, start, end }: Place, text: string): FileOperation {
  return { kind: 'edit', file: part.file, edits: [{ start, end, text }] };
}

/** Spreads into a violation. With nothing to do, there is no fix. */
export function fixWith(files: FileOperation[]): { fix?: Fix } {
  return files.length > 0 ? { fix: { edits: [], files } } : {};
}

/** Inserts blocks of Markdown, with a blank line on either side. */
export function insertionAt(
  { part, start }: Pick<Place, 'part' | 'start'>,
  blocks: readonly string[],
): FileOperation {
  const newlines = /\n{0,2}$/.exec(part.text.slice(Math.max(0, start - 2), start))?.[0].length ?? 0;
  const before = start === 0 ? '' : '\n'.repeat(2 - newlines);
  const after = start === part.text.length ? '\n' : '\n\n';
  return editOf({ part, start, end: start }, before + blocks.join('\n\n') + after);
}
