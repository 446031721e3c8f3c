import { groupBy, memoise } from '#core';
import {
  headingsAbove,
  lastAtOrBefore,
  sectionOf,
  spanAt,
  type Inline,
  type MarkdownDocument,
  type Span,
} from '#readers/markdown';
import type { SpecElement, SpecPart } from './document';
import { findIds } from './ids';
import { layerNamed } from './layers';
import type { DocumentType } from './types';

type Form = SpecElement['form'];
interface Opener {
  inline: Inline;
  form: Form;
  body: Span;
  /** The text of the next cell. */
  next?: string;
}

/** Where a document lists its elements again, without defining them. */
const RECAP =
  /traceab|\bmatrix$|coverage|summary|cross-ref|mapping|history|change ?log|navigation/i;
const LEAD = /^[^\p{L}\d]{0,6}(?:\d+(?:\.\d+)*\.? +)?(?:\[[ xX]\] +)?(?:(?:\w+ )?ID: *)?$/u;
const STRENGTH: Form[] = ['heading', 'row', 'line', 'mention'];

/** One definition for each key, and the further ones that contradict it. */
export function readElements(
  parts: readonly SpecPart[],
  type: DocumentType | undefined,
): { elements: SpecElement[]; redefinitions: SpecElement[] } {
  const found = parts.flatMap((part) => [
    ...(part.markdown ? definedIn(part, part.markdown, type) : []),
    // Other layers have no fixed form, so there any use of the document's own ID may define it.
    ...(type ? [] : mentionedIn(part)),
  ]);
  const order = (a: SpecElement, b: SpecElement): number =>
    parts.indexOf(a.part) - parts.indexOf(b.part) || a.start - b.start;
  const elements: SpecElement[] = [];
  const redefinitions: SpecElement[] = [];
  for (const same of groupBy(found, ({ key }) => key).values()) {
    const [first, ...others] = same.sort(
      (a, b) => STRENGTH.indexOf(a.form) - STRENGTH.indexOf(b.form) || order(a, b),
    );
    elements.push(first);
    for (const other of others) if (contradicts(first, other)) redefinitions.push(other);
  }
  return { elements: elements.sort(order), redefinitions: redefinitions.sort(order) };
}

function contradicts(first: SpecElement, other: SpecElement): boolean {
  if (other.form !== first.form || other.form === 'mention') return false;
  if (other.form === 'heading') return !other.part.markdown || !nests(first, other);
  const { tables = [], lists = [] } = first.part.markdown ?? {};
  if (other.form === 'line') {
    const list = lists.findLast(({ start, end }) => start <= first.start && first.start < end);
    return other.part === first.part && list !== undefined && other.start < list.end;
  }
  // A table with other columns says more about the same element.
  const columnsOf = ({ part, start }: SpecElement): string | undefined =>
    spanAt(part.markdown?.tables ?? tables, start)
      ?.header.cells.map(({ text }) => text)
      .join('|');
  return columnsOf(first) === columnsOf(other) && first.title !== other.title;
}

const nests = (outer: SpecElement, inner: SpecElement): boolean =>
  outer.part === inner.part && inner.start < outer.body.end;

function openersOf(markdown: MarkdownDocument): Opener[] {
  const { headings, lists, paragraphs, tables, text } = markdown;
  const lines = paragraphs
    .filter(({ inList, text }) => !inList && /[.-]\d/.test(text))
    .map((paragraph): Opener => {
      // The statement that such a line names may follow in a code block.
      const block = markdown.codeBlocks[lastAtOrBefore(markdown.codeBlocks, paragraph.start) + 1];
      const end =
        block && text.slice(paragraph.end, block.start).trim() === '' ? block.end : paragraph.end;
      return { inline: paragraph, form: 'line', body: { start: paragraph.start, end } };
    });
  const rows = tables.flatMap(({ rows }) =>
    rows.flatMap((row): Opener[] => {
      const [first, second] = row.cells.slice(
        /^(?:\d*|ID)$/.test(row.cells[0]?.text ?? '') ? 1 : 0,
      );
      return first ? [{ inline: first, form: 'row', body: row, next: second?.text }] : [];
    }),
  );
  return [
    ...headings.map((inline): Opener => ({ inline, form: 'heading', body: sectionOf(inline) })),
    ...lists.flatMap(({ items }) =>
      items.map((inline): Opener => ({ inline, form: 'line', body: inline })),
    ),
    ...lines,
    ...rows,
  ];
}

const legacyPatternOf = memoise(
  ({ legacyIds }: DocumentType) =>
    new RegExp(
      String.raw`(?<![\w.-])(${Object.keys(legacyIds).join('|')})-(\d{1,3})(?![\w-]|\.\d)`,
    ),
);

function definedIn(part: SpecPart, markdown: MarkdownDocument, type?: DocumentType): SpecElement[] {
  return openersOf(markdown).flatMap(({ inline, form, body, next = '' }) => {
    const id = ownIdIn(inline.text, part) ?? (type && legacyIdIn(inline, form, type));
    if (!id) return [];
    const before = inline.text.slice(0, id.start);
    const after = inline.text.slice(id.start + id.written.length);
    const trails = form !== 'row' && /[([]$/.test(before) && /^[)\]]:?(?: *\[\w+\])?$/.test(after);
    if (!trails && (!LEAD.test(before) || /^(?:-\d|,| (?:to|through|and) )/.test(after))) return [];
    const above = headingsAbove(markdown, inline.start).filter(({ depth }) => depth > 1);
    const defining = above.findIndex(({ text }) => ownIdIn(text, part));
    const isRecap = above
      .slice(0, defining < 0 ? undefined : defining)
      .some(({ text }) => RECAP.test(text));
    if (form !== 'heading' && isRecap) return [];

    const start =
      inline.start + Math.max(0, part.text.slice(inline.start, inline.end).indexOf(id.written));
    const title = trails
      ? before.slice(0, -1).replace(/^[\d. ]+/, '')
      : after.replace(/^[\s:.)\]–—-]+/, '');
    return {
      part,
      start,
      end: start + id.written.length,
      form,
      key: id.key,
      written: id.written,
      code: id.code,
      legacy: id.legacy,
      title: (title.split('\n', 1)[0] ?? '').replace(/\[DEPRECATED\]/i, '').trim() || next,
      body: { start: body.start, end: body.end },
      text: part.text.slice(body.start, body.end),
      deprecated: /[[(]DEPRECATED[\])]/i.test(
        form === 'row' ? part.text.slice(body.start, body.end) : inline.text,
      ),
    };
  });
}

type FoundId = Pick<SpecElement, 'key' | 'written' | 'code' | 'legacy' | 'start'>;

function ownIdIn(text: string, part: SpecPart): FoundId | undefined {
  if (!text.includes(`${part.layer}.`)) return undefined;
  const id = findIds(text).find(({ document, code }) => code && document === part.id);
  return id && { ...id, code: id.code ?? '', legacy: false };
}

function legacyIdIn({ text }: Inline, form: Form, type: DocumentType): FoundId | undefined {
  const match = legacyPatternOf(type).exec(text);
  if (!match) return undefined;
  const [written, prefix = '', digits = ''] = match;
  // `REQ-01` is far more often a document than an element.
  if (
    layerNamed(prefix) &&
    (form !== 'heading' || digits.length < 3 || (type.layer === prefix && /^REQ-\d+$/.test(text)))
  )
    return undefined;
  const [key, code] = [`${prefix}-${Number(digits)}`, type.legacyIds[prefix] ?? ''];
  return { key, written, code, legacy: true, start: match.index };
}

function mentionedIn(part: SpecPart): SpecElement[] {
  const { text } = part;
  return findIds(text).flatMap(({ key, written, code, document, start, end }) => {
    if (code === undefined || document !== part.id) return [];
    const lineEnd = text.indexOf('\n', end);
    const body = {
      start: text.lastIndexOf('\n', start) + 1,
      end: lineEnd < 0 ? text.length : lineEnd,
    };
    const title =
      /^\s*Scenario(?: Outline)?: *(.*)/.exec(text.slice(body.end, body.end + 300))?.[1] ?? '';
    const line = text.slice(body.start, body.end);
    const deprecated = /\[DEPRECATED\]|@deprecated/i.test(line);
    const form = 'mention';
    return {
      part,
      start,
      end,
      key,
      written,
      code,
      legacy: false,
      form,
      title,
      body,
      text: line,
      deprecated,
    };
  });
}
