import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { baselineHere, checkHere, commitHere, Folder, REPOSITORY } from '#testing';
import { asVersion1 } from '../../../../testing/released/as-version-1';
import { FAULTY_WORKSPACE } from '../../../../testing/released/faulty-workspace';

const KEY_FILE = FAULTY_WORKSPACE['src/key.ts'];
const UNRELATED = `${KEY_FILE}export function a() {}\nexport function b() {}\nexport class C {}\n`;
const RELEASED = path.join(REPOSITORY, 'testing/released/baseline-1');

async function recordedBy(version) {
  const folder = new Folder(FAULTY_WORKSPACE);
  if (version === 1) fs.cpSync(RELEASED, folder.path('.gates/baseline'), { recursive: true });
  else await baselineHere(folder);
  return folder.commit();
}

async function blocked(folder, request = {}) {
  const { findings } = await checkHere(folder, ['production-readiness'], request);
  return findings.flatMap(({ blocking, file }) => (blocking ? file : []));
}

/** Stages a change, and gives the files that block in each way of asking. */
async function answersTo(folder, files) {
  folder.write(files).git('add', '--all');
  const hook = (await commitHere(folder)).output.match(/src\/\S+(?=:\d+:\d+ +error)/g) ?? [];
  return [hook, await blocked(folder, { base: 'main' }), await blocked(folder)];
}
const always = (...files) => [files, files, files];

describe.each([1, 2])('under a version %i baseline', (version) => {
  test('a staged rename stays hidden, and so does an old one in a shallow clone, but no copy', async () => {
    const origin = await recordedBy(version);
    expect(await answersTo(origin, { 'src/key.ts': null, 'src/renamed.ts': KEY_FILE })).toEqual(
      always(),
    );
    origin.commit().commit();

    const clone = new Folder();
    clone.git('clone', '--depth=1', pathToFileURL(origin.root).href, '.');
    expect(await answersTo(clone, { 'src/renamed.ts': `${KEY_FILE}export {};\n` })).toEqual(
      always(),
    );
    clone.git('reset', '--hard');
    const copied = await answersTo(clone, { 'src/second.ts': `${KEY_FILE}export const n = 1;\n` });
    expect(copied).toEqual(always('src/second.ts'));
  });

  test("a deleted file's entry does not pass to a file that was there beside it", async () => {
    const moved = { 'src/key.ts': null, 'src/find.ts': FAULTY_WORKSPACE['src/find.ts'] + KEY_FILE };
    expect(await answersTo(await recordedBy(version), moved)).toEqual(always('src/find.ts'));
  });
});

test("a deleted file's entry does not pass to an unrelated new file", async () => {
  const replaced = { 'src/key.ts': null, 'src/other.ts': UNRELATED };
  expect(await answersTo(await recordedBy(2), replaced)).toEqual(always('src/other.ts'));
});

test('a released baseline hides all that it hid, and --prune upgrades it and adds nothing', async () => {
  const folder = await recordedBy(1);
  const check = () => checkHere(folder, ['doc-review', 'migration-safety', 'production-readiness']);
  const lines = fs
    .readdirSync(RELEASED)
    .flatMap((name) => folder.read(`.gates/baseline/${name}`).match(/^[^#].*/gm));
  const before = await check();
  expect(before.findings).toEqual([]);
  expect(before.results.reduce((sum, { baselined }) => sum + baselined, 0)).toBe(lines.length);
  expect(JSON.stringify(before)).toContain('version 1 baseline');

  folder.write({ 'NEW.md': '# New\n\nSee [it](nothing.md).\n' });
  await baselineHere(folder, { prune: true });
  expect(folder.read('.gates/baseline/doc-review.tsv')).toMatch(/^# nx-gates baseline, version 2/);
  const after = await check();
  expect(after.findings).toMatchObject([{ file: 'NEW.md' }]);
  expect(JSON.stringify(after)).not.toContain('version 1 baseline');

  folder.write({ 'src/find.ts': FAULTY_WORKSPACE['src/find.ts'].replace('SELECT id', 'DELETE') });
  expect(await blocked(folder)).toEqual(['src/find.ts']);
});

describe('a version 1 entry does not hide what changed since the base', () => {
  const route = (id, query) => `import { Pool } from 'pg';
import express from 'express';
import { currentId } from './id';
const pool = new Pool();
export const app = express();
app.get('/a', async (req, res) => {
  const id = ${id};
  const found = await pool.query(
    \`${query} WHERE id = \${id}\`,
  );
  res.json(found);
});
`;
  const WARNING = route('currentId()', 'SELECT a FROM log');
  const INJECTION = route('req.query.id', 'SELECT a FROM log');

  async function recorded(text) {
    const folder = new Folder({ 'package.json': {}, 'src/db.ts': text });
    await baselineHere(folder.write({ '.gates/config.yaml': 'version: 1\n' }));
    return asVersion1(folder, '.gates/baseline/production-readiness.tsv');
  }
  async function onBranchFrom(text) {
    const folder = (await recorded(text)).commit();
    folder.git('switch', '--create', 'work');
    return folder;
  }

  test.each([
    ['a warning that became critical', WARNING, { 'src/db.ts': INJECTION }, ['src/db.ts']],
    ['in a renamed file', WARNING, { 'src/db.ts': null, 'src/to.ts': INJECTION }, ['src/to.ts']],
    [
      'an edited statement',
      INJECTION,
      { 'src/db.ts': route('req.query.id', 'DELETE FROM users') },
      ['src/db.ts'],
    ],
    ['but it hides one that only moved', INJECTION, { 'src/db.ts': `// A.\n${INJECTION}` }, []],
  ])('%s', async (_, before, change, files) => {
    // The hook looks for no injections.
    expect(await answersTo(await onBranchFrom(before), change)).toEqual([[], files, files]);
  });

  test('a path that another file opens, until which the finding stays hidden', async () => {
    const caller = (id) =>
      `import express from 'express';\nimport { find } from './db';\nexpress().get('/a', (req) => find(${id})).listen(80);\n`;
    const db =
      "import { Pool } from 'pg';\nexport const find = (id) => new Pool().query(`SELECT a FROM log WHERE id = ${id}`);\n";
    // The first release warned here, whatever the caller passed.
    const folder = new Folder({
      'package.json': {},
      'src/db.ts': db,
      'src/main.ts': caller('req.query.id'),
    });
    await baselineHere(folder.write({ '.gates/config.yaml': 'version: 1\n' }));
    asVersion1(folder, '.gates/baseline/production-readiness.tsv').commit();
    expect(await blocked(folder)).toEqual([]);

    folder.commit({ 'src/main.ts': caller("'7'") }).git('switch', '--create', 'work');
    const opened = await answersTo(folder, { 'src/main.ts': caller('req.query.id') });
    expect(opened).toEqual([[], ['src/db.ts'], ['src/db.ts']]);
  });

  test('the hook stops a doubtful secret that became certain', async () => {
    const folder = await onBranchFrom(KEY_FILE.replace(/apiKey = (.*);/, 'paid = { token: $1 };'));
    expect(await answersTo(folder, { 'src/db.ts': KEY_FILE })).toEqual(always('src/db.ts'));
  });

  test('and --prune does not record it', async () => {
    const folder = (await onBranchFrom(WARNING)).commit({ 'src/db.ts': INJECTION });
    await baselineHere(folder, { prune: true });
    expect(await blocked(folder)).toEqual(['src/db.ts']);
  });

  test('but it hides a fault that the base did not have', async () => {
    const baseline = '.gates/baseline/production-readiness.tsv';
    const change = {
      'src/db.ts': INJECTION,
      [baseline]: (await recorded(INJECTION)).read(baseline),
    };
    expect(await answersTo(await onBranchFrom(KEY_FILE), change)).toEqual(always());
  });
});
