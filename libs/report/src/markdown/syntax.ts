import { inert } from '../style';

/** One line of a user's text, as text: no markup, link, mention or table cell comes of it. */
export function text(value: string): string {
  return inert(value)
    .replace(/[\\`*_[\]<>|~&$]/g, '\\$&')
    .replace(
      /^\s*([#+=-]|\d+[.)])/,
      (marker) => `${marker.slice(0, -1).trim()}\\${marker.slice(-1)}`,
    )
    .replace(/@(?=\w)|:(?=\/\/)|(?<=www)(?=\.)/g, '$&&#8203;');
}

function fenceFor(value: string, shortest: number): string {
  const longest = (value.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(shortest, longest + 1));
}

/** Inline code, for use outside tables. */
export function code(value: string): string {
  const content = inert(value);
  const fence = fenceFor(content, 1);
  return fence.length > 1 ? `${fence} ${content} ${fence}` : `${fence}${content}${fence}`;
}

export function codeBlock(lines: readonly string[]): string {
  const content = lines.map(inert).join('\n');
  const fence = fenceFor(content, 3);
  return `${fence}text\n${content}\n${fence}`;
}

/** The cells must already be escaped. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  return [headings, headings.map(() => '---'), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}
