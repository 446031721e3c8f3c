import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { decodeText, GatesError, type Encoding, type TextEdit } from '#core';

const MARK_BYTES = { 'utf-8': 3, 'utf-16le': 2, 'utf-16be': 2, 'windows-1252': 0 };

/**
 * Applies edits, which must not overlap, to a file's bytes. What they do not cover is copied, never
 * encoded again, so its encoding, its mark and its line endings stay, even where they are mixed.
 */
export function spliceBytes(file: string, bytes: Buffer, edits: readonly TextEdit[]): Buffer {
  const { raw, text, encoding, bom } = decodeText(bytes, file);
  if (encoding === 'utf-8' && !isUtf8(bytes))
    throw new GatesError(`${file} is marked as UTF-8, but is not.`, 'Save it as UTF-8.');

  // One place in the file, counted in the three units.
  const cursor = { text: 0, raw: 0, byte: bom ? MARK_BYTES[encoding] : 0 };
  function advanceTo(offset: number): number {
    if (offset < cursor.text || offset > text.length)
      throw new Error(`An edit of ${file} is out of place.`);
    const from = cursor.raw;
    for (; cursor.text < offset; cursor.text++)
      cursor.raw += raw.startsWith('\r\n', cursor.raw) ? 2 : 1;
    return (cursor.byte += byteLength(raw.slice(from, cursor.raw), encoding));
  }

  const parts: Buffer[] = [];
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    parts.push(bytes.subarray(copied, advanceTo(edit.start)));
    parts.push(
      encode(
        file,
        edit.text.replaceAll('\n', () => lineEndingAt(raw, cursor.raw)),
        encoding,
      ),
    );
    copied = advanceTo(edit.end);
  }
  const result = Buffer.concat([...parts, bytes.subarray(copied)]);
  // Joining a lone CR to an LF, or dropping the last byte that told the encoding, would change more.
  if (decodeText(result, file).text !== spliceText(text, edits))
    throw new GatesError(
      `${file} would read differently after the fix.`,
      'Save it as UTF-8 with one kind of line ending.',
    );
  return result;
}

function spliceText(text: string, edits: readonly TextEdit[]): string {
  let [result, copied] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

function byteLength(raw: string, encoding: Encoding): number {
  if (encoding === 'utf-8') return Buffer.byteLength(raw);
  return encoding === 'windows-1252' ? raw.length : raw.length * 2;
}

/** That of the line itself, or for a last line with none, that of the first. */
function lineEndingAt(raw: string, offset: number): string {
  const ending = /\r\n?|\n/;
  return (ending.exec(raw.slice(offset)) ?? ending.exec(raw))?.[0] ?? '\n';
}

function encode(file: string, text: string, encoding: Encoding): Buffer {
  const bytes = iconv.encode(text, encoding);
  if (iconv.decode(bytes, encoding, { stripBOM: false }) === text) return bytes;
  throw new GatesError(
    `${file} is in ${encoding}, which cannot hold "${text}".`,
    'Save it as UTF-8.',
  );
}
