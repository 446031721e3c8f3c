import { formatBaseline, remember } from '#core';
import { tsFile, tsService } from '#rules';
import { memorySnapshot } from '#testing';
import { audit, go } from './testing/audit';

async function baselineOf(files) {
  return formatBaseline(await remember((await audit(files)).findings, memorySnapshot(files)));
}

const query = (sql, more = '') =>
  tsFile(`export async function find(id, other) {\n  await db.query(\n    ${sql},\n  );${more}\n}`);
const goQuery = (sql) => ({
  'find.go': go(
    'database/sql',
    `func Find(db *sql.DB, id string) {\n\tdb.Exec(\n\t\t${sql} + id,\n\t)\n}`,
    'shop',
  ),
});
const SELECT = '`SELECT a FROM log WHERE id = ${id}`';
const route = (body) =>
  tsService(
    `app.get('/admin/users', async (req, res) => {\n  ${body}\n  res.json(await db.query(${SELECT}));\n});`,
  );
const image = (second) => ({
  Dockerfile: `FROM node:22\nUSER a\nENV API_KEY=k3Vq9xT7 \\\n  ${second}\n`,
  'index.js': '',
});

test.each([
  [
    'a later line of its statement',
    query(SELECT),
    query('`DELETE FROM users WHERE id = ${id}`'),
    ['sql-interpolation'],
  ],
  [
    'a later line in Go',
    goQuery('"SELECT a FROM log WHERE id = "'),
    goQuery('"DELETE FROM users WHERE id = "'),
    ['sql-interpolation'],
  ],
  ['the next statement', query(SELECT), query(SELECT, '\n  log(other);'), []],
  ['a comment in its statement', query(SELECT), query(`/* by id */ ${SELECT}`), []],
  [
    'the layout of its statement',
    query(`${SELECT}, ["a", other]`),
    query(`${SELECT},\n[\n'a',\nother,\n]`),
    [],
  ],
  ['the body of its route', route('count(1);'), route('count(2);'), []],
  ["a secret's neighbour", image('A=1'), image('A=2'), []],
])('after an edit to %s', async (_, before, after, fired) => {
  const known = { '.gates/baseline/production-readiness.tsv': await baselineOf(before) };
  const result = await audit({ ...after, ...known });
  expect(result.fired).toEqual(fired);
  expect((await audit({ ...before, ...known })).baselined).toBeGreaterThan(0);
});

test("a password in a finding's statement does not reach its hash", async () => {
  const hashWith = async (password) => {
    const { findings } = await audit(
      query(`${SELECT},\n process.env.DB_PASSWORD ??\n '${password}'`),
    );
    return findings.find(({ rule }) => rule.includes('sql')).statementHash;
  };
  expect(await hashWith('hunter2')).toMatch(/^\w{8}$/);
  expect(await hashWith('hunter2')).toBe(await hashWith('tr0ub4dor'));
});
