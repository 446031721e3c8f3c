import { groupBy, memoise } from '#core';
import { sectionOf, titleOf, within, type Heading } from '#readers/markdown';
import {
  contains,
  type Place,
  type Placeholder,
  type Section,
  type SpecDocument,
  type SpecPart,
} from './document';
import type { SectionType } from './types';

/** Deeper headings, such as the "Acceptance Criteria" of one requirement, are not sections. */
const DEEPEST_SECTION = 3;

export function plainTitleOf(heading: Heading): string {
  return titleOf(heading)
    .replace(/^(?:[A-Z]+-\d+(?:\.\d+)?|Section \d+)[:.] +/, '')
    .replace(/(?<! ) *\{#[^{}]*\}$/, '')
    .replace(/(?<! ) *\([^()]*\)$/, '');
}

export function readSections(part: SpecPart): Section[] {
  return (part.markdown?.headings ?? [])
    .filter(({ depth }, index) => depth > 1 || index > 0 || (part.part ?? 0) > 0)
    .map((heading) => ({ part, ...sectionOf(heading), heading, title: plainTitleOf(heading) }));
}

const patternOf = memoise(
  ({ title, aliases }: SectionType) =>
    new RegExp(`^(?:mvp )?(?:${title}${aliases ? `|${aliases.source}` : ''})$`, 'i'),
);

function hasTitleOf(type: SectionType, { title }: Section): boolean {
  return patternOf(type).test(title.replaceAll('&', 'and'));
}

/** The sections that stand for one of the type's, found by title. Only the highest level counts. */
export function sectionsOf(document: SpecDocument, key: string): Section[] {
  const type = document.type?.sections.find((each) => each.key === key);
  const found = document.sections.filter(
    (section) => type && section.heading.depth <= DEEPEST_SECTION && hasTitleOf(type, section),
  );
  const highest = Math.max(2, Math.min(...found.map(({ heading }) => heading.depth)));
  return found.filter(({ heading }) => heading.depth <= highest);
}

/** The section that holds a BRD's architecture topics. */
export function topicsSectionOf(document: SpecDocument): Section | undefined {
  return document.sections.find(({ title }) =>
    /^(?:architecture (?:decision|topic)|ADR topic)/i.test(title),
  );
}

export function topicOf(document: SpecDocument, topic: SectionType): Section | undefined {
  const parent = topicsSectionOf(document);
  return document.sections.find(
    (section) =>
      (parent ? contains(parent, section) : /\.32\.\d/.test(section.heading.text)) &&
      section.title.toLowerCase().includes(topic.title.toLowerCase()),
  );
}

/** Whether it has anything but headings, table headers and comments. */
export function hasContent(place: Place): boolean {
  const { markdown } = place.part;
  if (!markdown) return true;
  return (
    within(markdown.paragraphs, place).some(({ text }) => /[\p{L}\d]/u.test(text)) ||
    within(markdown.tables, place).some(({ rows }) =>
      rows.some((row) => row.cells.some(({ text }) => text)),
    ) ||
    within(markdown.codeBlocks, place).some(({ value }) => value.trim() !== '') ||
    within(markdown.links, place).length > 0
  );
}

const placeholdersByFile = memoise(({ placeholders }: SpecDocument) =>
  groupBy(placeholders, ({ part }) => part.file),
);

export function placeholdersWithin(document: SpecDocument, place: Place): Placeholder[] {
  return within(placeholdersByFile(document).get(place.part.file) ?? [], place);
}

export function hasPlaceholder(document: SpecDocument, place: Place): boolean {
  return placeholdersWithin(document, place).length > 0;
}

/** Whether it has content, and no placeholder. */
export function isFilled(document: SpecDocument, place: Place): boolean {
  return hasContent(place) && !hasPlaceholder(document, place);
}
