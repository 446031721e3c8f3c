import { LineIndex, type TextEdit } from '#core';

/** The lines in a comment's `suggestion` block. With several blocks, the choice is a person's. */
export function suggestionIn(body: string): string[] | undefined {
  const blocks = Array.from(
    body.replace(/\r\n/g, '\n').matchAll(/^(`{3,})suggestion[ \t]*\n([^]*?)^\1[ \t]*$/gm),
  );
  return blocks.length === 1 ? blocks[0]?.[2]?.split('\n').slice(0, -1) : undefined;
}

/** The edit that puts these lines in the place of lines `start` to `end`, if the text has them. */
export function replacingLines(
  text: string,
  start: number,
  end: number,
  lines: readonly string[],
): TextEdit | undefined {
  const index = new LineIndex(text);
  const [from, to] = [index.offsetOf(start), index.offsetOf(end + 1) ?? text.length];
  if (from === undefined || index.offsetOf(end) === undefined) return undefined;
  const ending = lines.length > 0 && text[to - 1] === '\n' ? '\n' : '';
  return { start: from, end: to, text: lines.join('\n') + ending };
}
