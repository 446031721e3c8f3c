import type * as PgQuery from 'libpg-query';

let loaded: typeof PgQuery | undefined;

/** Must have finished before any SQL is read. Importing the parser starts compiling it. */
export async function loadParser(): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() would start Node's ESM loader
  loaded ??= require('libpg-query') as typeof PgQuery;
  // This also replaces an instance that a stack overflow has spoiled.
  await loaded.loadModule();
}

export function parser(): typeof PgQuery {
  if (!loaded) throw new Error('SQL was read before loadParser().');
  return loaded;
}

/** Offsets count UTF-8 bytes. Text that cannot be scanned, such as an open quote, has no tokens. */
export function tokensOf(sql: string): PgQuery.ScanToken[] {
  try {
    return parser()
      .scanSync(sql)
      .tokens.filter(({ tokenName }) => !tokenName.endsWith('_COMMENT'));
  } catch {
    return [];
  }
}
