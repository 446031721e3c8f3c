import { stripVTControlCharacters } from 'node:util';

/** HTML or XML that is safe to emit. Only the `markup` tag makes one from other text. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

// What XML 1.0 forbids, and the marks that reorder text on screen.
const FORBIDDEN =
  /[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|[\u202a-\u202e\u2066-\u2069]/gu;

// Markup itself, and the `::` and `##[` that a CI runner would obey in a printed report.
const ESCAPED = /[&<>"']|:(?=:)|(?<=#)#(?=\[|vso\[)/g;

function toText(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(toText).join('');
  if (content === false || content === undefined) return '';
  return stripVTControlCharacters(String(content))
    .replace(FORBIDDEN, '\ufffd')
    .replace(ESCAPED, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes every value put into it, so that users' text stays text. */
export function markup(literals: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(literals.map((literal, index) => literal + toText(values[index])).join(''));
}
