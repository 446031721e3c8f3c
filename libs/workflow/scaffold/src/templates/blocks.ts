import { nameOf, relativePath } from '#core';
import { escapeText } from '#readers/markdown';
import { elementId, placeholder, type SpecElement, type SpecNode } from '#readers/specs';
import type { Draft } from '../request';

/** Joins the blocks that are there. */
export function blocks(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function linkTo(folder: string, file: string, text = nameOf(file), anchor = ''): string {
  const url = relativePath(folder, file).replace(/[\s()<>#?%&\\[\]|]/g, (sign) =>
    /[()]/.test(sign) ? `%${sign.charCodeAt(0).toString(16)}` : encodeURIComponent(sign),
  );
  return `[${escapeText(text)}](${url}${anchor && `#${anchor}`})`;
}

/** Text from another document, in which nothing counts as a tag of this one. */
export function quoted(text: string): string {
  return escapeText(text.replace(/@(?=[\w-]+:)/g, ''));
}

export function ownId({ request, number }: Draft, code: string, sequence: number | string): string {
  return elementId(request.type.layer, number, code, sequence);
}

/** Numbered subsections of a section. Each is a title with its text, or with a hint for one. */
export function subsections(
  { request: { type } }: Draft,
  key: string,
  parts: [title: string, body: string][],
): string {
  const number = sectionNumber(type, key);
  return blocks(
    ...parts.map(([title, body], index) => `### ${number}.${index + 1} ${title}\n\n${body}`),
  );
}

export function sectionNumber(
  { sections, numbersControl }: Draft['request']['type'],
  key: string,
): number {
  return sections.findIndex((section) => section.key === key) + Number(numbersControl ?? false);
}

export function hinted(hints: Record<string, string>): [string, string][] {
  return Object.entries(hints).map(([title, hint]) => [title, placeholder(hint)]);
}

export function tagOf({ document, element }: SpecNode): string {
  const value = element && !element.legacy ? element.written : document.id;
  return `@${document.layer.toLowerCase()}: ${value}`;
}

/** The requirements that the sources state, leaving out deprecated and unwritten ones. */
export function upstreamRequirements({ upstream }: Draft): Required<SpecNode>[] {
  const isWritten = ({ title, text, deprecated }: SpecElement): boolean =>
    title !== '' && !deprecated && !/\[(?:TODO|TBD)\b/.test(text);
  return upstream.flatMap(({ document, element: named }) => {
    const codes = document.layer === 'EARS' ? ['25'] : ['01', '26', '27'];
    const elements = named
      ? [named]
      : document.elements.filter((each) => codes.includes(each.code) && isWritten(each));
    return elements.map((element) => ({ document, element }));
  });
}

export function traceability(draft: Draft): string | undefined {
  const { tags, upstream, files, folder } = draft;
  const lines = [
    ...Array.from(tags, ([name, values]) => `- @${name}: ${values.join(', ')}`),
    ...files.map((file) => `- @ref: ${linkTo(folder, file)}`),
  ];
  const links = new Set(upstream.map(({ document }) => linkTo(folder, document.file, document.id)));
  return (
    blocks(links.size > 0 && `Derived from ${[...links].join(', ')}.`, lines.join('\n')) ||
    undefined
  );
}
