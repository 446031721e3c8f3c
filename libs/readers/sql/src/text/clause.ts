import { memoise } from '#core';
import { tokensOf } from './parser';
import type { Statement } from './script';

const scanned = memoise(({ text }: Statement) => ({
  bytes: Buffer.from(text),
  tokens: tokensOf(text),
}));

/** The user's own text from a node's location to `until`, or else to the end of its list item. */
export function clauseAt(statement: Statement, location = 0, until = Infinity): string {
  const { bytes, tokens } = scanned(statement);
  const [from, limit] = [location - statement.location, until - statement.location];
  let [depth, clause, previousEnd] = [0, '', from];
  for (const { start, end, text } of tokens) {
    if (start < from) continue;
    if (text === '(' || text === '[') depth++;
    if (text === ')' || text === ']') depth--;
    if (start >= limit || depth < 0 || (depth === 0 && text === ',')) break;
    clause += (start > previousEnd ? ' ' : '') + bytes.toString('utf8', start, end);
    previousEnd = end;
  }
  return clause.trim();
}

const quotedNames = new Map<string, string>();

/** A name as SQL must spell it. */
export function quote(name: string): string {
  let quoted = quotedNames.get(name);
  if (quoted === undefined) {
    const plain =
      /^[a-z_][a-z\d_]*$/.test(name) &&
      !/^(RESERVED|TYPE_FUNC_NAME)_/.test(tokensOf(name)[0]?.keywordName ?? '');
    quoted = plain ? name : `"${name.replaceAll('"', '""')}"`;
    quotedNames.set(name, quoted);
  }
  return quoted;
}

export function quoteLiteral(value: string): string {
  return `'${value.replaceAll("'", "''")}'`;
}
