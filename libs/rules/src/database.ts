import type { Code } from '#analysis';
import { anyOf, anyPhrase, anyWord, memoise, unique } from '#core';
import type { Node } from '#languages';
import { LIBRARIES } from '#models';

const SQL_METHOD =
  anyWord(String.raw`(Must|Named)?(Query|Exec)(Row)?x?(Context)? Prepare(Context)? Raw
  (Get|Select)(Context)? query execute exec prepare raw unsafe all run none one many any
  oneOrNone \$(query|execute)RawUnsafe`);
/** Methods that take SQL as text. */
export const RUNS_SQL = new RegExp(`^${SQL_METHOD}$`);

const STATEMENT_OPENING = anyPhrase(String.raw`select\s[^]*\bfrom\b, insert\s+(or \w+ )?into\b,
  update\s+\S+(\s+\w+)?\s+set\b, delete\s+from\b, with\s+(recursive\s+)?\w+[^]{0,200}\bas\s*\(,
  (drop|alter|create|truncate)\s+(table|database|schema|index|user|role)\b`);
const STATEMENT = new RegExp(String.raw`^[\s(]*${STATEMENT_OPENING}`, 'i');

export function isSql(text: string): boolean {
  return STATEMENT.test(text.slice(0, 5000));
}

const QUERIES = anyOf(LIBRARIES.flatMap(({ queries }) => queries ?? []));
const QUERY_METHOD =
  anyWord(String.raw`find(One|Many|Unique|First|All|ById|ByPk|OneBy|By)(OrThrow|OrFail)? query execute
  create save insert update upsert delete count aggregate (update|delete|insert)One \$queryRaw(Unsafe)? (Query|Exec)(Row)?x?(Context)?`);
const NAMED_LIKE_A_QUERY = new RegExp(`^${QUERY_METHOD}$`);
/** A store that is injected or generated has no origin, so its name is all there is. No rule blocks on it. */
const NAMED_LIKE_A_STORE =
  /prisma|(^|\.)(db|tx|conn|pool|knex|\w*[rR]epo(sitory)?|\w+Model)(\.|\()/i;

/** Whether the call is one round trip to a database. */
export function isQuery(code: Code, call: Node): boolean {
  if (!call.receiver) return false;
  if (QUERIES.test(code.foreignOrigin(call.first))) return true;
  const isNamedSo =
    NAMED_LIKE_A_QUERY.test(call.name) &&
    (NAMED_LIKE_A_STORE.test(code.callee(call)) || NAMED_LIKE_A_STORE.test(call.path));
  return isNamedSo && code.calleesOf(call).length === 0;
}

export const queriesIn = memoise((code: Code): readonly Node[] =>
  unique([...code.callsTo(QUERIES), ...code.named('call', NAMED_LIKE_A_QUERY)]).filter((call) =>
    isQuery(code, call),
  ),
);

/** The calls of these methods on a Redis client. */
export function cacheCalls(code: Code, method: RegExp): Node[] {
  return code
    .named('call', method)
    .filter((call) => /^(ioredis|redis)#|go-redis.*#|valkey.*#/.test(code.callee(call)));
}
