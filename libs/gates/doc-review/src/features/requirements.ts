import {
  definedIdentifiers,
  headingsAbove,
  keysNamedIn,
  titleOf,
  type MarkdownDocument,
} from '#readers/markdown';

export interface Requirement {
  start: number;
  /** Its ID as written, or the start of its text. */
  name: string;
  text: string;
  key?: string;
  family?: string;
  /** Other IDs that it names, such as the story that it belongs to. */
  refersTo: string[];
  /** Set where the document puts it off or rules it out. */
  deferred: boolean;
}

export const REQUIREMENT_FAMILY = /^(?:N?FR|US|REQ|R|BR|UC|F|FEAT|STORY|SR)(?:-[A-Z]+)?$/;
const LISTING = /^(?:functional requirements|requirements|user stories)$/i;
const DEFERRED_SECTION = /out of scope|non-goals?|future|deferred|post-mvp|won['’]t|nice to have/i;
const DEFERRED_MARK =
  /[([|]\s*\**(?:deferred|deprecated|removed|dropped|future|out of scope|won['’]t)\b|~~/i;

/** Those with an ID, or else the items under a heading such as "Functional requirements". */
export function readRequirements(prd: MarkdownDocument): Requirement[] {
  const titlesAbove = (offset: number): string[] =>
    headingsAbove(prd, offset)
      .filter(({ depth }) => depth > 1)
      .map(titleOf);
  const isDeferred = (start: number): boolean =>
    titlesAbove(start).some((title) => DEFERRED_SECTION.test(title)) ||
    DEFERRED_MARK.test(prd.lines().lineText(prd.lines().positionAt(start).line) ?? '');

  const byKey = new Map<string, Requirement>();
  for (const { key, family, written, title, start, body } of definedIdentifiers(prd)) {
    if (
      !REQUIREMENT_FAMILY.test(family) ||
      titlesAbove(start).some((each) => /\brisks?$/i.test(each))
    )
      continue;
    const refersTo = keysNamedIn(prd.text.slice(body.start, body.end));
    const deferred = isDeferred(start) || byKey.get(key)?.deferred === true;
    byKey.set(key, {
      start,
      name: written,
      text: title,
      key,
      family,
      refersTo,
      ...byKey.get(key),
      deferred,
    });
  }
  if (byKey.size > 0) return [...byKey.values()];

  return prd.lists
    .filter(({ nested, start }) => !nested && LISTING.test(titlesAbove(start)[0] ?? ''))
    .flatMap(({ items }) => items)
    .map(({ start, text }) => {
      const name = `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
      return { start, name, text, refersTo: [], deferred: isDeferred(start) };
    });
}

/** Whether two keys are the same, or one is a part of the other, as FR-1.2 is of FR-1. */
export function overlaps(a: string, b: string): boolean {
  return a === b || a.startsWith(`${b}.`) || b.startsWith(`${a}.`);
}
