import type { Snapshot } from '#core';
import { headingsAbove, readMarkdown, type MarkdownDocument, type Table } from '#readers/markdown';

export interface StatedRequirement {
  /** Word for word, without markup. */
  text: string;
  file: string;
  anchor?: string;
}

const OBLIGES = /\b(?:shall|must|(?:is|are) required to)\b/i;
const LABEL = /^\[?(?:N?FR|BR|REQ|R)[-_.]?\d[\d.-]*\]?(?:[:.]| [-–—])? */;
const ABOUT_REQUIREMENTS = /\brequirements?\b/i;
const NOT_WANTED =
  /out of scope|non-?goals?|rejected|alternatives|won't|open questions|glossary|change ?log|(?:revision|version) history/i;

/** Sentences with "shall" or "must", and the items and rows that are labelled as requirements. */
export async function statedRequirements(
  snapshot: Snapshot,
  files: readonly string[],
): Promise<StatedRequirement[]> {
  const documents = await Promise.all(files.map((file) => readMarkdown(snapshot, file)));
  const seen = new Set<string>();
  return documents.flatMap(statedIn).filter(({ text }) => !seen.has(text) && seen.add(text));
}

function statedIn(document: MarkdownDocument): StatedRequirement[] {
  const { file, paragraphs, tables, headings } = document;
  const slugs = new Map(Array.from(document.anchors(), ([slug, offset]) => [offset, slug]));
  const sentences = new Intl.Segmenter('en', { granularity: 'sentence' });
  const found = [
    ...headings.filter(({ text }) => LABEL.test(text)),
    ...paragraphs.flatMap(({ start, text, inList }) => {
      const line = text.replace(/\s+/g, ' ').replace(/^\[[ xX]\] /, '');
      const [heading] = headingsAbove(document, start);
      const isListed =
        inList && heading && heading.depth > 1 && ABOUT_REQUIREMENTS.test(heading.text);
      if (isListed || LABEL.test(line)) return { start, text: line };
      return Array.from(sentences.segment(line), ({ segment }) => ({
        start,
        text: segment,
      })).filter(
        (each) =>
          // "The service must:" says nothing without the items below it.
          OBLIGES.test(each.text) && !/[:?]\s*$/.test(each.text),
      );
    }),
    ...document.lists.flatMap(({ previous, items }) => {
      const lead =
        previous?.kind === 'paragraph' ? previous.text.split(/(?<=\.)\s+/).at(-1) : undefined;
      if (!lead?.endsWith(':') || !OBLIGES.test(lead)) return [];
      return items.map(({ start, text }) => ({ start, text: `${lead} ${text}` }));
    }),
    ...tables.flatMap(inTable),
  ];
  const onePerPlace = found.filter(
    (each) => !found.some((other) => other !== each && other.text.endsWith(`: ${each.text}`)),
  );
  return onePerPlace
    .sort((a, b) => a.start - b.start)
    .flatMap(({ start, text }) => {
      const above = headingsAbove(document, start);
      const bare = text.replace(LABEL, '').trim();
      if (!bare.includes(' ') || above.some((each) => each.depth > 1 && NOT_WANTED.test(each.text)))
        return [];
      return { text: bare, file, anchor: slugs.get(above[0]?.start ?? -1) };
    });
}

function inTable({ header, rows }: Table): { start: number; text: string }[] {
  const column = header.cells.findIndex(({ text }) =>
    /^(?:\w+ )?requirements?$/i.test(text.trim()),
  );
  return rows.flatMap(({ start, cells }) => {
    const [first = '', ...rest] = cells.map(({ text }) => text);
    const isLabelled = first !== '' && first.replace(LABEL, '') === '';
    // In the first column it is only a name, such as "Minimum length", and its value follows.
    const named =
      column === 0 && rest.length > 0 ? `${first}: ${rest.join(', ')}` : cells[column]?.text;
    const obliging = [first, ...rest].find(
      (text) => OBLIGES.test(text) && text.split(' ').length > 3,
    );
    const text = obliging ?? (isLabelled && column < 1 ? rest[0] : named);
    return text ? { start, text } : [];
  });
}
