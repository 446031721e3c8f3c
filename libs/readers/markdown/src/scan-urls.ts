import type * as Entities from 'entities/decode';
import { urlsOfSourceSet } from './html';

const INLINE = /\]\([ \t]*(?:\n[ \t>]*)?(?:<([^<>\n]*)>|(?=(\S{1,2000})))/g;
const DEFINITION = /\]:[ \t]*(?:\n[ \t>]*)?(?:<([^<>\n]*)>|(\S{1,2000}))(?=[ \t]*$|[ \t]+["'(])/gm;
const ATTRIBUTE = /\b(href|src|srcset|poster)\s*=\s*(?="([^"]*)"|'([^']*)'|([^\s>]{1,2000}))/gi;

/**
 * Every URL that parsing would find, and perhaps more, such as those in code. It needs no parser,
 * which makes it fit for computing the project graph.
 */
export function scanUrls(text: string): Set<string> {
  const urls = new Set<string>();
  const addEscaped = (url: string): void => {
    urls.add(decodeEntities(url.replace(/\\([!-/:-@[-`{-~])/g, '$1')));
  };
  for (const [, angled, bare = ''] of text.matchAll(INLINE)) addEscaped(angled ?? balanced(bare));
  for (const [, angled, bare = ''] of text.matchAll(DEFINITION)) addEscaped(angled ?? bare);
  for (const [, name = '', double, single, bare = ''] of text.matchAll(ATTRIBUTE)) {
    const value = decodeEntities(double ?? single ?? bare).trim();
    for (const url of /srcset/i.test(name) ? urlsOfSourceSet(value) : [value]) urls.add(url);
  }
  return urls;
}

/** The text up to the bracket that closes the link. */
function balanced(text: string): string {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '(') depth++;
    else if (text[at] === ')' && depth-- === 0) return text.slice(0, at);
  }
  return text;
}

function decodeEntities(url: string): string {
  if (!/&#?\w+;/.test(url)) return url;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- rare, so kept off start-up
  return (require('entities/decode') as typeof Entities).decodeHTMLStrict(url);
}

/** Unlike `decodeURIComponent`, it leaves a stray `%` alone. */
export function decodePercent(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll('%', ''), 'hex').toString(),
  );
}
