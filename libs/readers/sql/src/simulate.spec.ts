import { loadParser, readScript, Schema, simulate } from './index';

const SETUP = `
  CREATE EXTENSION citext;
  CREATE SCHEMA shop;
  CREATE TYPE mood AS ENUM ('sad', 'fine');
  CREATE TYPE pair AS (a int, b int);
  CREATE DOMAIN positive AS int DEFAULT 1 CHECK (VALUE > 0);
  CREATE DOMAIN label AS text;
  CREATE SEQUENCE ticket;
  CREATE TABLE teams (id serial PRIMARY KEY, name varchar(40) NOT NULL UNIQUE, size positive);
  CREATE TABLE users (
    id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, team int REFERENCES teams ON DELETE CASCADE,
    email varchar(50), nick text, score numeric(8, 2), seen timestamp, tags text[], feels mood,
    age int, months int GENERATED ALWAYS AS (age * 12) STORED,
    CONSTRAINT has_nick CHECK (nick IS NOT NULL)
  );
  ALTER TABLE users ADD CONSTRAINT adult CHECK (age >= 18) NOT VALID;
  CREATE INDEX by_email ON users (lower(email));
  CREATE UNIQUE INDEX by_nick ON users (nick);
  CREATE VIEW scores AS SELECT u.id, u.score FROM users u;
  CREATE MATERIALIZED VIEW names AS SELECT * FROM teams;
  CREATE TABLE events (day int NOT NULL, kind text) PARTITION BY RANGE (day);
  CREATE TABLE events_1 PARTITION OF events FOR VALUES FROM (0) TO (10);
  CREATE TABLE loose (day int NOT NULL, kind text);
  CREATE TABLE proved (day int NOT NULL, kind text, CHECK (day >= 20 AND day < 30));
  CREATE TABLE zones (code text NOT NULL) PARTITION BY LIST (code);
  CREATE TABLE zones_rest PARTITION OF zones DEFAULT;
  CREATE TABLE lands (code text NOT NULL) PARTITION BY LIST (code);
  CREATE TABLE lands_rest PARTITION OF lands (CHECK (code = 'us' OR code = 'ca')) DEFAULT;
  CREATE TABLE europe (code text NOT NULL CHECK (code IN ('fr', 'de')));
  CREATE TABLE audit (id int, note text);
  CREATE FUNCTION stamp() RETURNS trigger AS $$ BEGIN RETURN NEW; END $$ LANGUAGE plpgsql;
  CREATE TRIGGER stamped BEFORE UPDATE OF note ON audit FOR EACH ROW EXECUTE FUNCTION stamp();
  CREATE POLICY own ON audit USING (id > 0);
  CREATE FUNCTION fixed() RETURNS int AS 'SELECT 1' LANGUAGE sql IMMUTABLE;
  CREATE FUNCTION dice() RETURNS int AS $$ BEGIN RETURN random(); END $$ LANGUAGE plpgsql;
  CREATE PROCEDURE wipe() AS $$ BEGIN TRUNCATE audit; END $$ LANGUAGE plpgsql;`;

/** What every migration has, and so says little of any one. */
const ROUTINE = /^(schema-change|data-change|lock-wait|unguarded|unbatched|implicit-on-delete)$/;

function run(schema, origin, sql, options = {}) {
  const isUnreleased = (each) => each === origin;
  const script = readScript(sql);
  expect(script.problems).toEqual([]);
  const { steps } = simulate(schema, script, {
    origin,
    isUnreleased,
    postgresVersion: 15,
    mode: 'wrapped',
    ...options,
  });
  const effects = steps.flatMap((step) => step.effects).filter(({ kind }) => !ROUTINE.test(kind));
  // What else a failing statement would have done is of no account.
  if (effects.some(({ kind }) => kind === 'failure')) return 'failure';
  return [...new Set(effects.map(({ kind, cause }) => (cause ? `${kind}:${cause}` : kind)))].join(
    ' ',
  );
}

const schema = new Schema();
beforeAll(async () => {
  await loadParser();
  expect(run(schema, 'setup', SETUP)).toBe('');
});

function effectsOf(sql, options?) {
  const undo = schema.savepoint();
  try {
    return run(schema, 'change', sql, options);
  } finally {
    undo();
  }
}

const users = (...changes) => changes.map((change) => `ALTER TABLE users ${change}`);
const EFFECTS = {
  '': [
    ...users(
      'ADD a int',
      'ADD a int NOT NULL DEFAULT 0',
      'ADD a timestamptz DEFAULT now()',
      'ADD a int DEFAULT fixed()',
      'ADD a label',
      'ADD IF NOT EXISTS nick text',
    ),
    ...users(
      'ALTER nick SET NOT NULL',
      'ALTER nick DROP NOT NULL',
      'ALTER nick SET DEFAULT 1',
      'ALTER months DROP EXPRESSION',
    ),
    ...users(
      'ADD CHECK (age < 200) NOT VALID',
      'VALIDATE CONSTRAINT adult',
      'DROP CONSTRAINT has_nick',
      'DROP CONSTRAINT IF EXISTS nope',
      'SET LOGGED',
    ),
    ...users(
      'ADD CONSTRAINT one_nick UNIQUE USING INDEX by_nick',
      'RENAME CONSTRAINT adult TO grown',
      'ADD FOREIGN KEY (age) REFERENCES teams (id) NOT VALID',
    ),
    'ALTER TABLE loose ALTER kind TYPE varchar',
    'ALTER TABLE loose ALTER day ADD GENERATED ALWAYS AS IDENTITY',
    'ALTER TABLE IF EXISTS nope ADD a int NOT NULL',
    'ALTER TABLE events ATTACH PARTITION proved FOR VALUES FROM (20) TO (30)',
    'ALTER TABLE events DETACH PARTITION events_1',
    'ALTER TABLE proved INHERIT loose; ALTER TABLE proved NO INHERIT loose',
    'ALTER INDEX by_email RENAME TO by_mail; DROP INDEX by_mail',
    "ALTER TYPE mood ADD VALUE 'glad'",
    'ALTER DOMAIN positive ADD CONSTRAINT small CHECK (VALUE < 9) NOT VALID; ALTER DOMAIN positive DROP CONSTRAINT small',
    'ALTER DOMAIN positive SET DEFAULT 2; ALTER DOMAIN positive DROP NOT NULL',
    'CREATE TABLE fresh (LIKE users INCLUDING ALL); CREATE INDEX ON fresh (nick); ALTER TABLE fresh ADD a int NOT NULL; DROP TABLE fresh',
    'CREATE TABLE heir (a int) INHERITS (loose); CREATE TABLE IF NOT EXISTS users (a int)',
    'CREATE TEMP TABLE work AS SELECT id FROM users; SELECT id INTO kept FROM work',
    'SET search_path = shop, public; CREATE TABLE users (a int); ALTER TABLE users DROP a; RESET ALL',
    "SELECT set_config('search_path', 'shop', true); CREATE TABLE teams (a int); TRUNCATE teams",
    'CREATE OR REPLACE VIEW scores AS SELECT id, score, nick FROM users',
    ...['DROP INDEX a_key CASCADE', 'ALTER TABLE a DROP n CASCADE'].map(
      (drop) => `CREATE TABLE a (id int PRIMARY KEY, n int); CREATE UNIQUE INDEX a_key ON a (n);
        CREATE TABLE b (n int CONSTRAINT to_a REFERENCES a (n)); ${drop};
        ALTER TABLE b ADD CONSTRAINT to_a FOREIGN KEY (n) REFERENCES a`,
    ),
    'CREATE OR REPLACE VIEW scores AS SELECT id, 0::numeric(8, 2) AS score FROM teams; ALTER TABLE users ALTER score TYPE numeric(9, 2)',
    'CREATE OR REPLACE FUNCTION dice() RETURNS int AS $$ SELECT 4 $$ LANGUAGE sql STABLE; ALTER TABLE users ADD a int DEFAULT dice()',
    'ALTER FUNCTION dice() IMMUTABLE; ALTER TABLE users ADD a int DEFAULT dice()',
    'DROP TRIGGER stamped ON audit; DROP POLICY own ON audit; DROP TABLE IF EXISTS nope',
    "INSERT INTO teams (name) VALUES ('a'); UPDATE users SET age = 1 WHERE id = 1; DELETE FROM users WHERE id IN (1, 2)",
    "SET lock_timeout = '1s'; LOCK users; ANALYZE users; COMMENT ON TABLE users IS 'people'",
    "ALTER TABLE zones DETACH PARTITION zones_rest; CREATE TABLE asia PARTITION OF zones FOR VALUES IN ('jp')",
    "CREATE TABLE asia PARTITION OF lands FOR VALUES IN ('jp')",
    "ALTER TABLE lands ATTACH PARTITION europe FOR VALUES IN ('fr', 'de')",
    'ALTER TRIGGER stamped ON audit RENAME TO marked; DROP TRIGGER marked ON audit',
    "CREATE TYPE fresh AS ENUM ('a'); ALTER TYPE fresh RENAME TO newer; ALTER TYPE newer SET SCHEMA shop; DROP TYPE shop.newer",
    'CREATE FUNCTION f() RETURNS int RETURN 1; ALTER FUNCTION f RENAME TO g; DROP FUNCTION g()',
    'CREATE INDEX ON ONLY events (day); CREATE INDEX IF NOT EXISTS by_nick ON users (nick)',
  ],
  'required-column': users('ADD a int NOT NULL', 'ADD a int NOT NULL DEFAULT NULL'),
  'rewrite:default': users('ADD a float DEFAULT random()', 'ADD a int DEFAULT dice()'),
  'rewrite:sequence': users('ADD a bigserial', 'ADD a int GENERATED ALWAYS AS IDENTITY'),
  'rewrite:generated': users('ADD a int GENERATED ALWAYS AS (age + 1) STORED'),
  'rewrite:domain': users('ADD a positive'),
  'rewrite:storage': users('SET UNLOGGED', 'SET TABLESPACE fast', 'SET ACCESS METHOD other'),
  'rewrite:type': users(
    'ALTER team TYPE bigint',
    'ALTER email TYPE varchar(10)',
    'ALTER seen TYPE timestamptz',
    'ALTER seen TYPE timestamp(0)',
    'ALTER tags TYPE varchar(5)[]',
    'ALTER feels TYPE text USING feels::text',
  ),
  'scan:not-null': users('ALTER email SET NOT NULL'),
  'scan:constraint': users('ADD CHECK (age < 200)', 'ADD FOREIGN KEY (age) REFERENCES teams'),
  'scan:unique': users('ADD UNIQUE (email)'),
  'scan:exclusion': users('ADD EXCLUDE (age WITH =)'),
  'scan:validate': users('ADD a int; ALTER TABLE users VALIDATE CONSTRAINT adult'),
  'scan:dependent-index': users('ALTER email TYPE varchar(90)'),
  'scan:dependent-check': users('ALTER nick TYPE varchar'),
  'scan:attach': [
    'ALTER TABLE events ATTACH PARTITION loose FOR VALUES FROM (10) TO (20)',
    'ALTER TABLE events ATTACH PARTITION proved FOR VALUES FROM (25) TO (30)',
  ],
  'scan:default-partition': [
    "ALTER TABLE zones ATTACH PARTITION europe FOR VALUES IN ('fr', 'de')",
    "CREATE TABLE asia PARTITION OF zones FOR VALUES IN ('jp')",
  ],
  'scan:domain': [
    'ALTER DOMAIN positive ADD CHECK (VALUE < 9)',
    'ALTER DOMAIN positive SET NOT NULL',
  ],
  index: [
    'CREATE INDEX ON users (age) INCLUDE (nick) WHERE age > 1',
    'CREATE INDEX ON events (day)',
  ],
  drop: [
    ...users('ALTER id DROP IDENTITY', 'DROP email', 'DROP score CASCADE'),
    ...[
      'TABLE loose',
      'TABLE teams CASCADE',
      'TABLE events',
      'VIEW scores',
      'TYPE mood CASCADE',
      'FUNCTION stamp CASCADE',
      'SCHEMA public CASCADE',
    ].map((what) => `DROP ${what}`),
    'DO $$ BEGIN IF true THEN ALTER TABLE users DROP email; END IF; EXCEPTION WHEN others THEN NULL; END $$',
  ],
  rename: [
    ...users('RENAME TO people', 'RENAME email TO mail', 'SET SCHEMA shop'),
    "ALTER TYPE mood RENAME VALUE 'sad' TO 'low'",
    'ALTER SCHEMA public RENAME TO old',
    'ALTER TYPE mood RENAME TO feeling',
    'ALTER FUNCTION dice RENAME TO roll',
  ],
  empty: [
    'TRUNCATE loose',
    'TRUNCATE teams CASCADE',
    'DELETE FROM loose',
    'CALL wipe()',
    "DO $$ BEGIN EXECUTE format('TRUNCATE %I', 'loose'); END $$",
    "DO $$ DECLARE command text := 'TRUNCATE loose'; BEGIN EXECUTE command; END $$",
    'DO $$ BEGIN PERFORM 1; FOR i IN 1..2 LOOP TRUNCATE loose; END LOOP; END $$',
    "DO $$ BEGIN EXECUTE 'TRUNCATE ' || 'loose'; END $$",
  ],
  backfill: users(
    'ADD a int; UPDATE users SET a = 1',
    'ADD a int; WITH done AS (UPDATE users SET a = 1 RETURNING id) SELECT 1',
    'ADD a int; INSERT INTO audit SELECT id FROM users',
  ),
  maintenance: [
    'CLUSTER users USING by_nick',
    'REINDEX TABLE users',
    'REINDEX INDEX by_nick',
    'REFRESH MATERIALIZED VIEW names',
  ],
  'needs-no-transaction': [
    'CREATE INDEX CONCURRENTLY ON users (age)',
    'DROP INDEX CONCURRENTLY by_email',
    'VACUUM users',
    'REINDEX TABLE CONCURRENTLY users',
    'DO $$ BEGIN COMMIT; END $$',
  ],
  failure: [
    ...users(
      'ADD nick text',
      'DROP nope',
      'ALTER nope SET NOT NULL',
      'DROP CONSTRAINT nope',
      'RENAME nope TO a',
      'ADD CONSTRAINT adult CHECK (true) NOT VALID',
    ),
    ...[
      'CREATE TABLE users (a int)',
      'CREATE TABLE twice PARTITION OF events FOR VALUES FROM (5) TO (15)',
      'CREATE INDEX by_nick ON users (age)',
      'DROP INDEX nope',
      "CREATE TYPE mood AS ENUM ('a')",
      "ALTER TYPE mood ADD VALUE 'sad'",
    ],
    ...[
      'ALTER TABLE audit ALTER note TYPE varchar',
      'ALTER TABLE teams DROP CONSTRAINT teams_pkey',
    ],
    "ALTER TYPE mood ADD VALUE 'glad'; UPDATE users SET feels = 'glad' WHERE id = 1",
  ],
  unread: ["DO $$ BEGIN EXECUTE format('ALTER TABLE %I ADD a int', current_user); END $$"],
};

test.each(Object.entries(EFFECTS).flatMap(([effect, all]) => all.map((sql) => [sql, effect])))(
  '%s: %j',
  (sql, expected) => expect(effectsOf(sql)).toBe(expected),
);

test.each([
  ['CREATE INDEX CONCURRENTLY ON users (age)', { mode: 'implicit' }, ''],
  [
    'SELECT 1; CREATE INDEX CONCURRENTLY ON users (age)',
    { mode: 'implicit' },
    'needs-no-transaction',
  ],
  ['ALTER TABLE users ADD a int; UPDATE users SET a = 1', { mode: 'none' }, ''],
  [
    'BEGIN; ALTER TABLE users ADD a int; ROLLBACK; ALTER TABLE users ADD a int',
    { mode: 'none' },
    '',
  ],
  ['LOCK users', { mode: 'none' }, 'failure'],
  ['VACUUM FULL users', { mode: 'none' }, 'maintenance'],
  ["SET timezone = 'UTC'; ALTER TABLE users ALTER seen TYPE timestamptz", {}, ''],
  ['ALTER TABLE users ADD a int DEFAULT 0', { postgresVersion: 10 }, 'rewrite:default'],
])('%s with %j', (sql, options, expected) => {
  expect(effectsOf(sql, options)).toBe(expected);
});
