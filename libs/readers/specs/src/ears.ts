import { anyPhrase, memoise } from '#core';
import { spanAt, within } from '#readers/markdown';
import type { Place, SpecDocument, SpecElement } from './document';
import { hasPlaceholder } from './sections';
import { FIGURE } from './types/common';

export type EarsPattern = 'event' | 'state' | 'unwanted' | 'optional' | 'ubiquitous' | 'complex';

/** A sentence such as "WHEN a cart is paid, THE shop SHALL send a receipt WITHIN 5 seconds." */
export interface EarsSentence {
  /** Undefined when it has no modal verb, or does not follow any pattern. */
  pattern?: EarsPattern;
  /** The WHEN, WHILE, IF and WHERE clauses, with their keywords. */
  conditions: string[];
  system?: string;
  /** In upper case: SHALL, SHALL NOT, SHOULD or MAY. */
  modal?: string;
  response?: string;
  /** What follows WITHIN. */
  constraint?: string;
  /** How many times it obliges a system to something. */
  obligations: number;
  /** Words such as "quickly", which no test can check. */
  vagueWords: string[];
  /** False when it sets a limit without a figure or a threshold. */
  measurable: boolean;
}

export interface EarsStatement extends EarsSentence, Place {
  element: SpecElement;
  text: string;
  /** Set while it still has a placeholder, or no text at all. */
  unfilled: boolean;
}

const KEYWORD_PATTERNS: Record<string, EarsPattern> = {
  WHEN: 'event',
  AFTER: 'event',
  UPON: 'event',
  WHILE: 'state',
  DURING: 'state',
  IF: 'unwanted',
  WHERE: 'optional',
};
const MODAL = /\b(?:shall|should|may)(?: not)?\b/gi;
const OPENING = /^(?:when|while|if|where|the)\b/i;
const CONDITION =
  /\b(?:WHEN|WHILE|IF|WHERE)\b|(?<=^|, )(?:when|while|if|where|after|upon|during)\b|^(?:When|While|If|Where|After|Upon|During|AFTER|UPON|DURING)\b/g;
const VAGUE_WORD = anyPhrase(`fast, quickly, rapidly, promptly, timely, efficient(?:ly)?,
  user-friendly, easy, easily, intuitive(?:ly)?, seamless(?:ly)?, reasonabl[ey], acceptable,
  adequate(?:ly)?, as soon as possible, as needed`);
const VAGUE = new RegExp(String.raw`(?<![\w-])(?<!fail(?:s|ing)? )${VAGUE_WORD}(?![\w-])`, 'gi');
const QUANTITY =
  /\d|@threshold\b|\b(?:one|two|three|four|five|six|seven|eight|nine|ten|an? (?:second|minute|hour|day|week))\b/i;
const TIME_LIMIT =
  /\b(?:time(?:frame|out)?|soon|short|delay|latency|moments?|(?:milli)?seconds|minutes|hours|days|limits?|SLA)\b/i;

export function parseEars(written: string): EarsSentence {
  const text = written.replace(/[*`]/g, '').replace(/\s+/g, ' ').trim();
  const unquoted = text.replace(/"[^"]*"|“[^“”]*”/g, (quote) => '"'.repeat(quote.length));
  const modals = Array.from(unquoted.matchAll(MODAL));
  // In "WHEN a user may edit, THE app SHALL…", only SHALL obliges.
  const binding = modals.filter(([word]) => /^shall/i.test(word) || word === word.toUpperCase());
  const [modal] = binding.length > 0 ? binding : modals;
  const rest = text.slice(modal ? modal.index + modal[0].length : 0);
  const limit = /\bWITHIN\b/.exec(rest) ?? /\bwithin\b/.exec(rest);
  const constraint = limit
    ? rest
        .slice(limit.index + limit[0].length)
        .replace(/\.$/, '')
        .trim()
    : undefined;
  const vagueWords = Array.from(unquoted.slice(modal?.index).matchAll(VAGUE), ([word]) => word);
  const quantified = QUANTITY.test(constraint ?? rest);
  const facts = {
    constraint,
    obligations: modal ? Math.max(1, binding.length) : 0,
    vagueWords: quantified ? [] : vagueWords,
    // A limit may also be a boundary, as in "WITHIN the same transaction".
    measurable:
      quantified ||
      (vagueWords.length === 0 && constraint !== '' && !TIME_LIMIT.test(constraint ?? '')),
  };
  if (!modal) return { ...facts, conditions: [] };

  const head = text.slice(0, modal.index).trim();
  const subject = subjectStartIn(head);
  const system = head.slice(subject).replace(/^(?:then )?(?:the )?/i, '');
  const preamble = head.slice(0, subject).replace(/(?:,? {0,9}then[, ]*|(?<![, ])[, ]*)$/i, '');
  const starts = Array.from(preamble.matchAll(CONDITION), ({ index }) => index);
  const conditions = starts.map((start, at) =>
    preamble.slice(start, starts[at + 1]).replace(/(?:,? and[, ]*|(?<![, ])[, ]*)$/i, ''),
  );
  const kinds = new Set(
    conditions.map((each) => KEYWORD_PATTERNS[each.split(' ', 1)[0]?.toUpperCase() ?? '']),
  );
  const response = rest
    .slice(0, limit?.index)
    .replace(/(?<![\s,.])[\s,.]+$/, '')
    .trim();
  const isWhole =
    system !== '' &&
    response !== '' &&
    system.search(CONDITION) !== 0 &&
    (preamble === '' || starts[0] === 0) &&
    conditions.every((each) => each.includes(' '));
  const pattern = kinds.size > 1 ? 'complex' : ([...kinds][0] ?? 'ubiquitous');
  return {
    ...facts,
    ...(isWhole && { pattern }),
    conditions,
    system,
    modal: modal[0].toUpperCase(),
    response,
  };
}

/** A capital THE marks the system. In plain prose, the last comma or the last "the" does. */
function subjectStartIn(head: string): number {
  const lastOf = (pattern: RegExp): number | undefined =>
    Array.from(head.matchAll(pattern)).at(-1)?.index;
  const marked = lastOf(/\bTHE\b/g);
  if (marked !== undefined) return marked;
  if (head.search(CONDITION) !== 0) return 0;
  return lastOf(/(?<=, )/g) ?? lastOf(/\b(?:then )?the\b/gi) ?? 0;
}

/** The statement of each element of an EARS document, but for deprecated ones. */
export const statementsOf = memoise((document: SpecDocument): EarsStatement[] => {
  if (document.layer !== 'EARS') return [];
  return document.elements.flatMap((element) => {
    const found = element.deprecated ? undefined : sentenceOf(element);
    // A quality attribute may be a bare figure in a table.
    if (element.deprecated || (element.code !== '25' && !OPENING.test(found?.text ?? '')))
      return [];
    const { start, end, text } = found ?? { ...element, text: '' };
    const place = { part: element.part, start, end };
    const unfilled = text === '' || hasPlaceholder(document, place);
    // In a table, the figure has a column of its own.
    const otherCells = element.form === 'row' ? element.part.text.slice(end, element.body.end) : '';
    const hasTarget = FIGURE.test(otherCells);
    const sentence = { ...parseEars(text), ...(hasTarget && { measurable: true, vagueWords: [] }) };
    return { ...sentence, ...place, element, text, unfilled };
  });
});

function sentenceOf({
  part,
  body,
  form,
  written,
}: SpecElement): { start: number; end: number; text: string } | undefined {
  const { codeBlocks = [], paragraphs = [], tables = [] } = part.markdown ?? {};
  const blocks =
    form === 'row'
      ? (spanAt(spanAt(tables, body.start)?.rows ?? [], body.start)?.cells ?? [])
      : [
          ...within(codeBlocks, body).map((block) => ({ ...block, text: block.value })),
          ...within(paragraphs, body),
        ];
  const candidates = blocks
    .map(({ start, end, text }) => ({
      start,
      end,
      text: (text.includes(written) ? text.slice(text.indexOf(written) + written.length) : text)
        .replace(/^[\s:.–—-]*(?:(?:Original )?(?:Statement|Requirement): *)?/, '')
        .replace(/(?:^|\n)(?:[A-Z][\w ]{2,24}:|@(?!threshold)\w+:)[^]*/, '')
        .trim(),
    }))
    .filter(({ text }) => text !== '');
  return (
    candidates.find(({ text }) => /\bshall\b/i.test(text)) ??
    candidates.find(({ text }) => OPENING.test(text)) ??
    candidates[0]
  );
}
