import { memoise } from '#core';
import type { MarkdownDocument, Span } from '#readers/markdown';

export interface Suspects {
  /** Words whose hash is one of those asked for. */
  listed: Span[];
  /** Words that may be the same as the one before, each with the start of that one. */
  repeated: Span[];
}

/** By character code: 1 for a letter, and 2 for what else can stand inside a word. */
const CLASSES = Uint8Array.from({ length: 0x370 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[a-z]/i.test(character) ? 1 : /[\d_\p{L}\p{M}]/u.test(character) ? 2 : 0;
});

const step = (hash: number, code: number): number => Math.imul(hash ^ (code | 32), 0x01000193);

/** The same for any letter case, and small enough for V8 to keep unboxed. */
export function hashOf(text: string, end = text.length): number {
  let hash = 1;
  for (let at = 0; at < end; at++) hash = step(hash, text.charCodeAt(at));
  return hash >> 2;
}

/**
 * Returns a function that finds a document's suspect words in one pass. It hashes in place, since
 * making a string of each of a million words costs more than parsing them.
 */
export function wordScanner(
  isListed: (hash: number) => boolean,
): (document: MarkdownDocument) => Suspects {
  return memoise(({ prose: { text } }: MarkdownDocument) => {
    const suspects: Suspects = { listed: [], repeated: [] };
    let previousHash = 0;
    let previousStart = 0;
    for (let at = 0; at < text.length; at++) {
      const start = at;
      let hash = 1;
      let classes = 0;
      for (; at < text.length; at++) {
        const code = text.charCodeAt(at);
        const kind = code < CLASSES.length ? (CLASSES[code] ?? 0) : 0;
        if (kind === 0) break;
        classes |= kind;
        hash = step(hash, code);
      }
      if (classes === 0) continue;
      if (classes === 1 && isListed(hash >> 2)) suspects.listed.push({ start, end: at });
      if (classes === 1 && hash === previousHash)
        suspects.repeated.push({ start: previousStart, end: at });
      previousHash = hash;
      previousStart = start;
    }
    return suspects;
  });
}
