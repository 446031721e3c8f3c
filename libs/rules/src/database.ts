import { anyPhrase, anyWord } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';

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

const GO_DRIVERS =
  /^database\/sql#|\/(pgx|sqlx|gorm|bun|go-pg|mongo-driver|dbresolver)\b.*#|^gorm\.io/;
const GO_METHOD = anyWord(`(Query|Exec)(Row)?x?(Context)? Find(One)? First Take Get(Context)?
  Select(Context)? Create Save Updates? Delete (Insert|Update|Delete)One Count(Documents)?`);
const GO_QUERY = new RegExp(`^${GO_METHOD}$`);
const SCRIPT_METHOD =
  anyWord(String.raw`find(One|Many|Unique|First|All|ById|ByPk|OneBy|By)(OrThrow|OrFail)?
  query execute create save insert update upsert delete count aggregate (update|delete|insert)One
  \$queryRaw(Unsafe)?`);
const SCRIPT_QUERY = new RegExp(`^${SCRIPT_METHOD}$`);
const SCRIPT_STORE =
  /prisma|^(pg|mysql2?(\/promise)?|typeorm|knex|mongodb|mongoose|sequelize|drizzle-orm.*)#|(^|\.)(db|pool|knex|\w*[rR]epo(sitory)?|\w+Model)(\.|\()/i;

/** Whether the call is one round trip to a database. */
export function isQuery(code: Code, call: Node): boolean {
  if (!call.receiver) return false;
  if (!call.file.isGo)
    return (
      SCRIPT_QUERY.test(call.name) &&
      (SCRIPT_STORE.test(code.callee(call)) || SCRIPT_STORE.test(call.path))
    );
  return (
    GO_QUERY.test(call.name) &&
    (GO_DRIVERS.test(code.callee(call)) || /(^|\.)(db|tx|pool|conn)\.(Query|Exec)/i.test(call.path))
  );
}

export function queriesIn(code: Code): Node[] {
  return [...code.named('call', GO_QUERY), ...code.named('call', SCRIPT_QUERY)].filter((call) =>
    isQuery(code, call),
  );
}

/** The calls of these methods on a Redis client. */
export function cacheCalls(code: Code, method: RegExp): Node[] {
  return code
    .named('call', method)
    .filter((call) => /^(ioredis|redis)#|go-redis.*#|valkey.*#/.test(code.callee(call)));
}
