import type * as HtmlParser from 'htmlparser2';
import type { Link } from './document';

export interface HtmlFacts {
  links: Link[];
  ids: string[];
  /** The text of each `<h1>` to `<h6>`. */
  headings: string[];
}

const WORTH_PARSING = /\b(?:href|src|srcset|poster|id|name)\s*=|<h[1-6]\b/i;
const URL_ATTRIBUTE = /^(?:a href|(?:img|source|video|audio) src|video poster)$/;
const HEADING = /^h[1-6]$/;

/** Reads a piece of HTML that starts at `offset` in its document. */
export function readHtml(html: string, offset: number): HtmlFacts {
  const facts: HtmlFacts = { links: [], ids: [], headings: [] };
  if (!WORTH_PARSING.test(html)) return facts;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most documents never need it
  const { Parser } = require('htmlparser2') as typeof HtmlParser;

  let tag = '';
  let heading: string | undefined;
  const parser = new Parser({
    onopentagname(name) {
      tag = name;
      if (HEADING.test(name)) heading = '';
    },
    onattribute(name, value) {
      if (name === 'id' || (name === 'name' && tag !== 'meta')) facts.ids.push(value);
      const urls = name === 'srcset' ? urlsOfSourceSet(value) : [value.trim()];
      if (name !== 'srcset' && !URL_ATTRIBUTE.test(`${tag} ${name}`)) return;
      const { startIndex, endIndex } = parser;
      const span = { start: offset + startIndex, end: offset + endIndex };
      for (const url of urls) {
        const at = html.slice(0, endIndex).indexOf(url, startIndex + name.length);
        facts.links.push({ ...span, url, urlStart: at < 0 ? undefined : offset + at });
      }
    },
    ontext(text) {
      if (heading !== undefined) heading += text;
    },
    onclosetag(name) {
      if (!HEADING.test(name) || heading === undefined) return;
      facts.headings.push(heading);
      heading = undefined;
    },
  });
  parser.end(html);
  return facts;
}

/** `a.png 1x, b.png 2x` names two. */
export function urlsOfSourceSet(value: string): string[] {
  if (value.includes('data:')) return [];
  return value.split(',').flatMap((candidate) => candidate.trim().split(/\s/, 1)[0] || []);
}
