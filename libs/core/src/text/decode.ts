import { isAscii, isUtf8 } from 'node:buffer';
import type * as Iconv from 'iconv-lite';
import { GatesError } from '../errors';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface DecodedText {
  /** With no byte-order mark, and `\n` for every line ending. */
  text: string;
  /** With no byte-order mark, and the line endings that the file has. */
  raw: string;
  encoding: Encoding;
  bom: boolean;
}

const BYTE_ORDER_MARKS: [Encoding, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const SAMPLE_BYTES = 4096;

/** The one decoder for every file that people write. `file` only names it in errors. */
export function decodeText(bytes: Buffer, file: string): DecodedText {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  const body = bytes.subarray(marked?.[1].length ?? 0);
  const encoding = marked?.[0] ?? guessEncoding(body);
  const raw = decode(body, encoding);
  if (isBinary(raw)) {
    throw new GatesError(
      `${file} is not text in UTF-8, UTF-16 or Windows-1252.`,
      'Save it as UTF-8, or list it under "ignore" in .gates/config.yaml.',
    );
  }
  return {
    text: raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw,
    raw,
    encoding,
    bom: marked !== undefined,
  };
}

function guessEncoding(bytes: Buffer): Encoding {
  // In UTF-16, each ASCII character has a zero byte, always on the same side.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (bytes.length % 2 === 0 && sample.includes(0)) {
    const even = sample.filter((byte, i) => byte === 0 && i % 2 === 0).length;
    const odd = sample.filter((byte, i) => byte === 0 && i % 2 === 1).length;
    const enough = sample.length / 16;
    if (odd > enough && odd > even * 8) return 'utf-16le';
    if (even > enough && even > odd * 8) return 'utf-16be';
  }
  return isUtf8(bytes) || isDamagedUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

// Windows-1252 seldom forms a UTF-8 sequence by chance, so a stray byte among many is only that.
function isDamagedUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString('utf8').replace(/[^\x80-\uffff]+/g, '');
  const invalid = beyondAscii.split('\ufffd').length - 1;
  return invalid * 2 < beyondAscii.length;
}

function decode(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-8') return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- rare, so kept off start-up
  const iconv = require('iconv-lite') as typeof Iconv;
  return iconv.decode(bytes, encoding, { stripBOM: false });
}

// Source code may hold a stray NUL in a string. Binary files and UTF-32 are full of them.
function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_BYTES);
  const nuls = sample.split('\0').length - 1;
  return nuls > 2 && nuls > sample.length / 400;
}
