import { joinPath } from '#core';
import type { YamlWriter } from '#readers/contracts';
import { escapeText, markdownTable } from '#readers/markdown';
import {
  formatScore,
  LAYER_INFO,
  placeholder,
  type FieldType,
  type SectionType,
} from '#readers/specs';
import { slugOf } from '../naming';
import type { Content, Draft } from '../request';
import { blocks, linkTo, sectionNumber, tagOf, traceability } from './blocks';

/** The Markdown files of a document, from its type's sections and fields. The first is its main one. */
export function renderDocument(
  draft: Draft,
  content: Content,
  writer: YamlWriter,
): [string, string][] {
  const { request, id, title, folder } = draft;
  const { type } = request;
  const layer = type.layer.toLowerCase();

  function page(name: string, heading: string, fields: object, ...body: string[]): string {
    const { number } = LAYER_INFO[type.layer];
    const frontMatter = writer.toYaml({
      title: `${name}: ${heading}`,
      tags: [layer, `layer-${number}-artifact`, ...(content.frontMatter?.tags ?? [])],
      custom_fields: { document_type: layer, artifact_type: type.layer, layer: number, ...fields },
    });
    return `${blocks(`---\n${frontMatter}---`, `# ${name}: ${escapeText(heading)}`, ...body)}\n`;
  }

  const bodies: Content['sections'] = {
    control: controlTable(draft, content),
    traceability: traceability(draft),
    ...content.sections,
  };
  function section({ key, title: name, hint }: SectionType): string {
    const number = sectionNumber(type, key);
    return `## ${number > 0 ? `${number}. ` : ''}${name}\n\n${bodies[key] ?? placeholder(hint)}`;
  }

  const own = content.frontMatter?.fields ?? {};
  if (!request.sectioned)
    return [[`${draft.stem}.md`, page(id, title, own, ...type.sections.map(section))]];

  const index = joinPath(folder, `${id}.0_index.md`);
  const parts = type.sections.slice(1).map((each, at) => ({
    section: each,
    name: `${id}.${at + 1}`,
    file: joinPath(folder, `${id}.${at + 1}_${slugOf(each.title)}.md`),
  }));
  const contents = parts.map(
    (part, at) => `${at + 1}. ${linkTo(folder, part.file, part.section.title)}`,
  );
  const indexFields = { ...own, section_count: parts.length };
  return [
    [
      index,
      page(
        id,
        title,
        indexFields,
        ...type.sections.slice(0, 1).map(section),
        '## Contents',
        contents.join('\n'),
      ),
    ],
    ...parts.map(({ section: each, name, file }, at): [string, string] => {
      const stops = { Previous: parts[at - 1]?.file, Index: index, Next: parts[at + 1]?.file };
      const navigation = Object.entries(stops).flatMap(([text, to]) =>
        to ? linkTo(folder, to, text) : [],
      );
      return [
        file,
        page(
          name,
          `${title}, part ${at + 1}`,
          { parent_doc: id },
          navigation.join(' | '),
          section(each),
        ),
      ];
    }),
  ];
}

function controlTable(draft: Draft, content: Content): string {
  const { request, id, title, upstream } = draft;
  const given: Record<string, string | undefined> = {
    id,
    title: escapeText(title),
    project: escapeText(title),
    author: request.author && escapeText(request.author),
    source: upstream[0] && tagOf(upstream[0]),
    ...content.fields,
  };
  const valueOf = ({ key, format, preset, label }: FieldType): string => {
    if (format === 'score') return formatScore(0);
    if (format === 'date') return request.now.slice(0, 10);
    return given[key] ?? preset ?? placeholder(label.toLowerCase());
  };
  return markdownTable(
    ['Item', 'Details'],
    request.type.fields.map((field) => [`**${field.label}**`, valueOf(field)]),
  );
}
