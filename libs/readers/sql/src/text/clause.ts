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

const RESERVED = new Set(
  `all analyse analyze and any array as asc asymmetric authorization binary both case cast check
  collate collation column concurrently constraint create cross current_catalog current_date
  current_role current_schema current_time current_timestamp current_user default deferrable desc
  distinct do else end except false fetch for foreign freeze from full grant group having ilike in
  initially inner intersect into is isnull join lateral leading left like limit localtime
  localtimestamp natural not notnull null offset on only or order outer overlaps placing primary
  references returning right select session_user similar some symmetric system_user table
  tablesample then to trailing true union unique user using variadic verbose when where window
  with`.split(/\s+/),
);

/** A name as SQL must spell it. */
export function quote(name: string): string {
  const plain = /^[a-z_][a-z\d_]*$/.test(name) && !RESERVED.has(name);
  return plain ? name : `"${name.replaceAll('"', '""')}"`;
}

export function quoteLiteral(value: string): string {
  return `'${value.replaceAll("'", "''")}'`;
}
