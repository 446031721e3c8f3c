import { headingsAbove, spanAt, type MarkdownDocument } from '#readers/markdown';
import type { Placeholder, SpecPart } from './document';
import { LAYER_PATTERN } from './layers';

/** What a generator or a fix writes where a person must fill something in. */
export function placeholder(hint: string): string {
  return `[TODO: ${hint}]`;
}

/** These stand for missing text even in a code block, where EARS statements are written. */
const BRACKETED = String.raw`\[(?:TODO|TBD|TBC|PLACEHOLDER)\b[^\]\n]{0,300}\](?![([])`;
const IN_PROSE = [
  String.raw`\[(?:Name|Author|Owner|Reviewer|Date|Current date|System Name|(?:Insert|Describe|Enter|e\.g\.,?) [^\]\n]{1,80})\](?![([:])`,
  String.raw`(?=[TF])(?<=(?:^|[|:]|\*\*|^ *[-*]|\b(?:is|are|be)) *)(?:TBD|TBC|TODO|FIXME)(?=\**\.? *(?:$|\||[-–—(:] ?))`,
  String.raw`(?=[YM])(?<=(?:\||:\**) *)(?:YYYY-MM-DD(?:THH:MM:SS)?|MM/DD/YYYY)(?= *\|? *$)`,
  String.raw`\b(?:${LAYER_PATTERN})-X{2,3}\b|\b(?:TODO|FIXME):|\bLorem ipsum\b`,
];
const PLACEHOLDER = new RegExp(
  `(${BRACKETED}|<!-- *(?:Content here|TODO)\\b[^>]{0,300}-->)|${IN_PROSE.join('|')}`,
  'gm',
);
/** Beside these, a bare TODO is the name of a state. */
const OTHER_STATES = /\b(?:DONE|DOING|IN[_ ]PROGRESS)\b/;
const MAY_HAVE_ONE = /TODO|TB[DC]|FIXME|PLACEHOLDER|YYYY|-XX|Lorem|Content here|\[[NAORDCSIEe]/;

export function readPlaceholders(part: SpecPart): Placeholder[] {
  return (part.markdown ? placeholdersIn(part.markdown) : []).map((each) => ({ ...each, part }));
}

export function placeholdersIn(markdown: MarkdownDocument): Omit<Placeholder, 'part'>[] {
  const { text } = markdown;
  if (!MAY_HAVE_ONE.test(text)) return [];
  return Array.from(text.matchAll(PLACEHOLDER)).flatMap(({ 0: written, 1: certain, index }) => {
    const verbatim = spanAt(markdown.verbatim, index);
    const inCodeSpan =
      verbatim && text[verbatim.start] === '`' && !spanAt(markdown.codeBlocks, index);
    if (inCodeSpan || (verbatim && !certain)) return [];
    // A downstream document that is still to be written is no gap in this one.
    if (!certain && /downstream/i.test(headingsAbove(markdown, index)[0]?.text ?? '')) return [];
    if (written === 'TODO' && OTHER_STATES.test(text)) return [];
    if (!certain && written.includes('YY') && !isInDateField(text, index)) return [];
    return { written, start: index, end: index + written.length };
  });
}

/** Elsewhere, `YYYY-MM-DD` describes a format. */
function isInDateField(text: string, offset: number): boolean {
  const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset);
  return /^\W*(?:Date|Date Created|Created|Last Updated|Updated)\W*$/.test(before);
}
