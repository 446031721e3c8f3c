import { groupBy, type FileOperation } from '#core';
import { tableRow, within } from '#readers/markdown';
import {
  contains,
  elementId,
  fieldOf,
  formatScore,
  placeholder,
  sectionsOf,
  topicsSectionOf,
  type FieldType,
  type Place,
  type Score,
  type SectionType,
  type SpecDocument,
} from '#readers/specs';
import { editOf, insertionAt } from './edits';

type Point = Pick<Place, 'part' | 'start'>;

const fieldRow = ({ label }: FieldType, value: string): string => tableRow([`**${label}**`, value]);

/** A value that is known, or else a placeholder. Nothing is invented. */
function rowFor(field: FieldType, document: SpecDocument, scores: readonly Score[]): string {
  const score = scores.find(({ name }) => name === field.key);
  const known: Record<string, string | undefined> = {
    id: document.id,
    title: document.title,
  };
  const value = score ? formatScore(score.value) : (known[field.key] ?? field.preset);
  return fieldRow(field, value ?? placeholder(field.label.toLowerCase()));
}

export function addFields(
  document: SpecDocument,
  fields: readonly FieldType[],
  scores: readonly Score[],
): FileOperation[] {
  const [control] = sectionsOf(document, 'control');
  if (!control) return [];
  const { part, heading } = control;
  const rows = fields.map((field) => rowFor(field, document, scores));
  const [table] = within(part.markdown?.tables ?? [], control);
  if (table?.header.cells.length === 2)
    return [editOf({ part, start: table.end, end: table.end }, `\n${rows.join('\n')}`)];
  return [editOf({ part, start: heading.end, end: heading.end }, `\n\n${tableOf(rows)}\n`)];
}

const tableOf = (rows: readonly string[]): string =>
  ['| Item | Details |', '| --- | --- |', ...rows].join('\n');

/** Each goes before the next section that exists. It gets no number, so no other heading changes. */
export function addSections(
  document: SpecDocument,
  missing: readonly SectionType[],
  scores: readonly Score[],
): FileOperation[] {
  const { type, parts } = document;
  const [first, last] = [parts[0], parts.at(-1)];
  if (!type || !first || !last) return [];
  // A control table that only lacks its heading gets that. The next round adds its missing fields.
  const ownTable = first.markdown?.tables.find((table) =>
    type.fields.some(({ key }) => {
      const field = fieldOf(document, key);
      return field && contains({ ...table, part: first }, field);
    }),
  );
  const placed = missing.map((section) => {
    if (section.key === 'control' && ownTable)
      return { point: { part: first, start: ownTable.start }, text: `## ${section.title}` };
    const later = type.sections.slice(type.sections.indexOf(section) + 1);
    const next = later
      .flatMap(({ key }) => sectionsOf(document, key))
      .find(({ heading }) => heading.depth <= 2);
    const point: Point =
      section.key === 'control'
        ? {
            part: first,
            start:
              first.markdown?.headings.find(({ depth }) => depth > 1)?.start ?? first.text.length,
          }
        : (next ?? { part: last, start: last.text.length });
    const body =
      section.key === 'control'
        ? tableOf(
            type.fields.map(
              (field) => statedRow(document, field) ?? rowFor(field, document, scores),
            ),
          )
        : placeholder(section.hint);
    return { point, text: `## ${section.title}\n\n${body}` };
  });
  const groups = groupBy(placed, ({ point }) => `${point.part.file}:${point.start}`);
  return Array.from(groups.values(), (same) =>
    insertionAt(
      same[0].point,
      same.map(({ text }) => text),
    ),
  );
}

/** The new table outranks a note under the title, so it must repeat what that says. */
function statedRow(document: SpecDocument, field: FieldType): string | undefined {
  const value = fieldOf(document, field.key)?.value;
  return value ? fieldRow(field, value) : undefined;
}

export function addTopics(
  document: SpecDocument,
  missing: readonly SectionType[],
): FileOperation[] {
  const parent = topicsSectionOf(document);
  const host = parent ?? sectionsOf(document, 'quality').at(-1);
  if (!host) return [];
  const depth = host.heading.depth + (parent ? 1 : 2);
  const taken = new Set(document.elements.map(({ key }) => key));
  const blocks = missing.map((topic) => {
    let sequence = (document.type?.topics?.indexOf(topic) ?? 0) + 1;
    const idAt = (): string => elementId(document.layer, document.number, '32', sequence);
    while (taken.has(idAt())) sequence++;
    taken.add(idAt());
    return `${'#'.repeat(Math.min(depth, 6))} ${idAt()}: ${topic.title}\n\n${placeholder(topic.hint)}`;
  });
  const opening = parent ? [] : [`${'#'.repeat(depth - 1)} Architecture Decision Requirements`];
  // Before the blank lines at its end, so that a section added after it does not get in the way.
  const end = host.start + host.part.text.slice(host.start, host.end).trimEnd().length;
  return [editOf({ ...host, start: end, end }, `\n\n${[...opening, ...blocks].join('\n\n')}`)];
}
