import { anyOf, anyWord } from '#core';

const COMMENT_OR_STRING = /--[^\n]*|\/\*[^]*?(?:\*\/|$)|'[^']*(?:'|$)/g;

const POSTGRES_WORD =
  anyWord(String.raw`(?:big|small)serial jsonb timestamptz bytea plpgsql concurrently
  gen_random_uuid create\s+extension with\s+time\s+zone not\s+valid as\s+enum serial\s+primary`);
const POSTGRES = anyOf(
  [new RegExp(String.raw`\b${POSTGRES_WORD}\b`), /[\w)"]::[a-z"]|\b(?:do|as|is)\s+\$\w*\$/],
  'i',
);

/** Syntax and types that PostgreSQL does not have. The first match names the database. */
const OTHERS: [string, RegExp][] = [
  ['ClickHouse', /\bengine\s*(?:=\s*)?\w*MergeTree\b|\bLowCardinality\(/i],
  ['SQLite', /\bautoincrement\b|^[ \t]*pragma\s+\w|\bwithout\s+rowid\b|\bcollate\s+nocase\b/im],
  [
    'MySQL',
    /\bauto_increment\b|\)\s*engine\s*=|\bcharset\s*=|\bint(?:\(\d+\))?\s+unsigned\b|\b(?:tinyint|mediumint|longtext|mediumtext)\b|\bmodify\s+column\b/i,
  ],
  ['SQL Server', /\bidentity\s*\(\s*\d+\s*,|\bnvarchar\b|\[dbo\]|^GO$/im],
  ['Oracle', /\bvarchar2\b/i],
  ['MySQL or SQLite', /`\w+`|[(,]\s*"?\w+"?\s+(?:datetime|blob)\b/i],
];

/**
 * The other database that a history is written for. One sure sign of PostgreSQL outweighs the
 * rest, so that a slip into another dialect is reported as the error that it is. Only a path that
 * names the other database too, as `jobsqlite/migrations` does, outweighs that.
 */
export function foreignDialect(scripts: readonly string[], directory = ''): string | undefined {
  const shows = (sign: RegExp): boolean => scripts.some((script) => sign.test(codeOf(script)));
  const firstShown = (dialects: typeof OTHERS): string | undefined =>
    dialects.find(([, sign]) => shows(sign))?.[0];
  const inPath = OTHERS.filter(([name]) => directory.toLowerCase().includes(name.toLowerCase()));
  return firstShown(inPath) ?? (shows(POSTGRES) ? undefined : firstShown(OTHERS));
}

function codeOf(script: string): string {
  return script.replace(COMMENT_OR_STRING, ' x');
}
