import { decodeText, memoise, type Snapshot } from '#core';
import type { MarkdownDocument } from './document';

// `fix` checks one snapshot after another, in which most files are the very same bytes.
const parsedIn = memoise<Snapshot | Buffer, Map<string, Promise<MarkdownDocument>>>(
  () => new Map(),
);

function parseOnce(
  source: Snapshot | Buffer,
  file: string,
  parse: () => Promise<MarkdownDocument>,
): Promise<MarkdownDocument> {
  const document = parsedIn(source).get(file) ?? parse();
  parsedIn(source).set(file, document);
  return document;
}

/** A file's facts. It is parsed once for each snapshot, whichever gates and projects ask. */
export function readMarkdown(snapshot: Snapshot, file: string): Promise<MarkdownDocument> {
  return parseOnce(snapshot, file, async () => {
    const [, bytes] = await Promise.all([import('./parse.js'), snapshot.read(file)]);
    return parseStoredMarkdown(file, bytes);
  });
}

/** The facts of a file's bytes, in any encoding. */
export function parseStoredMarkdown(file: string, bytes: Buffer): Promise<MarkdownDocument> {
  return parseOnce(bytes, file, async () =>
    (await import('./parse.js')).parseMarkdown(file, decodeText(bytes, file).text),
  );
}
