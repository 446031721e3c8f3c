import { blocking, judgeAll, judgeBranch } from '../testing/judge';
import { migrationSafety } from '.';

const TABLE = 'CREATE TABLE t (id int, n varchar(5));\n';
const INDEX = 'CREATE INDEX CONCURRENTLY i ON t (id);\n';
const TWO = `${INDEX}CREATE INDEX CONCURRENTLY j ON t (n);\n`;
const DOWN = 'SELECT 1;\n';
const IN_TRANSACTION = 'forbidden-in-transaction';
const journal = (...entries: [string, number][]) =>
  JSON.stringify({ dialect: 'postgresql', entries: entries.map(([tag, when]) => ({ tag, when })) });

const pairs = (sql) => ({
  'migrations/9_a.up.sql': TABLE,
  'migrations/9_a.down.sql': DOWN,
  'migrations/10_b.up.sql': sql,
  'migrations/10_b.down.sql': DOWN,
});
const inTurns = (second) => ({
  'sql/1.sql': `-- +migrate Up\n${TABLE}-- +migrate Down\nDROP TABLE t;\n-- +migrate ${second}\n${INDEX}`,
});
const forEachDatabase = (suffix) => ({
  'migrations/1_a.up.sql': 'CREATE TABLE `t` (id int);',
  'migrations/1_a.postgres.up.sql': TABLE,
  'migrations/1_a.down.sql': DOWN,
  'migrations/2_b.mysql.up.sql': 'ALTER TABLE t MODIFY id bigint;',
  [`migrations/2_b${suffix}.up.sql`]: INDEX,
  'migrations/2_b.down.sql': DOWN,
});
const prisma = (sql, version) => ({
  'package.json': JSON.stringify({ devDependencies: { prisma: version } }),
  'prisma/migrations/0_init/migration.sql': TABLE,
  'prisma/migrations/20240101_b/migration.sql': sql,
});
const flyway = (sql, more = {}) => ({
  'db/migration/1.x/V1.9__a.sql': TABLE,
  'db/migration/2.x/V1.10__b.sql': sql,
  ...more,
});
const goose = (head) => ({
  'store/1_a.sql': `${head}-- +goose Up\n${TABLE}${INDEX}-- +goose Down\nDROP TABLE t;`,
});
const dbmate = (option) => ({
  'db/migrations/1_a.sql': `-- migrate:up${option}\n${INDEX}-- migrate:down\n${DOWN}`,
});

test.each([
  ['golang-migrate', pairs(INDEX), []],
  ['golang-migrate', pairs(`SET lock_timeout = 1;\n${INDEX}`), [IN_TRANSACTION]],
  ['golang-migrate', pairs('ALTER TABLE t ALTER n TYPE text;'), []],
  ['sqlx', { ...pairs(INDEX), 'Cargo.toml': '' }, [IN_TRANSACTION]],
  ['sqlx', pairs(`-- no-transaction\n${INDEX}`), []],
  ['sqlx', { 'Cargo.toml': '', 'migrations/1_a.sql': TABLE }, []],
  ['Prisma', prisma(INDEX, '6.1.0'), []],
  ['Prisma', prisma(TWO, '6.1.0'), [IN_TRANSACTION, IN_TRANSACTION]],
  ['Prisma', prisma(TWO, '^7.4.0'), []],
  ['Flyway', flyway(TWO), []],
  ['Flyway', flyway('ALTER TABLE t ALTER n TYPE text;'), []],
  ['Flyway', flyway(`${INDEX}${DOWN}`), [IN_TRANSACTION]],
  [
    'Flyway',
    flyway(`${INDEX}${DOWN}`, {
      'db/migration/2.x/V1.10__b.sql.conf': 'executeInTransaction=false',
    }),
    [],
  ],
  [
    'Flyway',
    flyway(DOWN, { 'db/migration/1.x/U1.9__a.sql': 'DROP TABLE t;' }),
    ['missing-rollback'],
  ],
  ['goose', goose(''), [IN_TRANSACTION]],
  ['goose', goose('-- +goose NO TRANSACTION\n'), []],
  ['goose', { 'store/1_a.sql': `-- +goose Up\n${TABLE}` }, ['missing-rollback']],
  ['dbmate', dbmate(''), [IN_TRANSACTION]],
  ['dbmate', dbmate(' transaction:false'), []],
  [
    'dbmate',
    { 'db/migrations/1_a.sql': `-- migrate:up\n${TABLE}-- migrate:down\n` },
    ['missing-rollback'],
  ],
  [
    'Drizzle',
    {
      'drizzle/meta/_journal.json': journal(['z', 1], ['a', 2]),
      'drizzle/z.sql': TABLE,
      'drizzle/a.sql': `SELECT 1\n--> statement-breakpoint\n${INDEX}`,
    },
    [IN_TRANSACTION],
  ],
  [
    'Drizzle',
    {
      'drizzle/meta/_journal.json': journal(['a', 2], ['b', 1]),
      'drizzle/a.sql': TABLE,
      'drizzle/b.sql': DOWN,
    },
    ['out-of-order-version'],
  ],
  ['Drizzle', { 'drizzle/2025_a/migration.sql': TABLE, 'drizzle/2025_a/snapshot.json': '{}' }, []],
  [
    'numbered files',
    {
      'migrations/1_a.sql': TABLE,
      'migrations/1_a.down.sql': 'DROP TABLE t;',
      'migrations/2_b.sql': TWO,
    },
    [],
  ],
  [
    'numbered files',
    { 'migrations/1_a.sql': `-- Up Migration\n${TABLE}-- Down Migration\nDROP TABLE t;` },
    [],
  ],
  ['numbered files', { 'migrations/1_a.sql': `-- atlas:txmode none\n${TABLE}${INDEX}` }, []],
  [
    'numbered files',
    { 'migrations/1_a.sql': `-- We need no transaction\n${TABLE}${INDEX}` },
    [IN_TRANSACTION],
  ],
  ['sql-migrate', inTurns('Up notransaction'), []],
  ['golang-migrate', pairs(`-- +migrate Up\n${INDEX}`), []],
  ['pop', forEachDatabase('.autocommit'), []],
  ['pop', forEachDatabase(''), [IN_TRANSACTION]],
  ['sql-migrate', inTurns('Up'), [IN_TRANSACTION]],
  ['sql-migrate', { 'sql/1.sql': `-- +migrate Up\n${TABLE}` }, ['missing-rollback']],
])('%s, case %#', async (tool, files, rules) => {
  const result = await judgeAll(files);
  expect(blocking(result)).toEqual(rules);
  expect(result.details.folders).toMatchObject([{ tool }]);
});

test("Drizzle holds one migration's lock while the next of the change runs", async () => {
  const base = { 'drizzle/meta/_journal.json': journal(['a', 1]), 'drizzle/a.sql': TABLE };
  const result = await judgeBranch(base, {
    'drizzle/meta/_journal.json': journal(['a', 1], ['b', 2], ['c', 3]),
    'drizzle/b.sql': 'ALTER TABLE t ADD CONSTRAINT c CHECK (id > 0) NOT VALID;',
    'drizzle/c.sql': 'ALTER TABLE t VALIDATE CONSTRAINT c;',
  });
  expect(blocking(result)).toEqual(['locked-scan']);
});

test.each([
  'migrations/seeds/001_a.sql',
  'db/queries/01_users.sql',
  'test/migrations/1_a.sql',
  'stub/migrations/1_a.sql',
  'docker-entrypoint-initdb.d/01_a.sql',
  'db/schema.sql',
  'src/migrations/index.ts',
])('%s is no migration', (file) => expect(migrationSafety.judges(file)).toBe(false));

test.each([
  ['MySQL', { 'migrations/1_a.up.sql': 'CREATE TABLE `t` (id int AUTO_INCREMENT) ENGINE=InnoDB;' }],
  ['SQLite', { 'migrations/1_a.sql': 'CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT);' }],
  [
    'sqlite',
    {
      'prisma/migrations/1_a/migration.sql': TABLE,
      'prisma/migrations/migration_lock.toml': 'provider = "sqlite"',
    },
  ],
  ['mysql', { 'migrations/mysql/1_a.sql': TABLE }],
  [
    'SQLite',
    {
      'jobsqlite/migrations/1_a.sql':
        'CREATE TABLE t (a integer PRIMARY KEY AUTOINCREMENT, b jsonb);',
    },
  ],
  ['written in code', { 'src/migrations/1700000000000-AddUsers.ts': '' }],
  ['no known layout', { 'migrations/add-users.sql': TABLE }],
])('says that it did not check: %s', async (reason, files) => {
  const result = await judgeAll(files);
  expect(result).toMatchObject({ status: 'skip', findings: [] });
  expect(result.reason).toMatch(new RegExp(`^Not checked.*${reason}`));
});

test('the schemas of two releases are no history, but numbered files beside them are', async () => {
  const schemas = { 'sql/schema/v1-core.sql': TABLE, 'sql/schema/v1-reports.sql': TABLE };
  expect((await judgeAll(schemas)).findings).toEqual([]);
  const numbered = { 'sql/schema/01-core.sql': TABLE, 'sql/schema/01-reports.sql': TABLE };
  expect(blocking(await judgeAll(numbered))).toContain('duplicate-version');
});

test('a slip into MySQL in a PostgreSQL history is a syntax error', async () => {
  const files = {
    'migrations/1_a.sql': 'CREATE TABLE t (id bigserial);',
    'migrations/2_b.sql': 'ALTER TABLE `t` ADD n int;',
  };
  expect(blocking(await judgeAll(files))).toEqual(['syntax-error']);
});
