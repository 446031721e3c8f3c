import { CLI, Folder } from '#testing';

const PHRASE = 'I acknowledge this breaking change and have verified the expand phase deployment.';
const CHECK = ['check', '--gate', 'migration-safety'];
const rules = (report) => report.findings.filter((each) => each.blocking).map(({ rule }) => rule);

function branch(): Folder {
  const folder = new Folder().commit({
    'migrations/1_a.sql': 'CREATE TABLE a (id int);\nCREATE TABLE b (id int);\n',
  });
  folder.git('switch', '--create', 'feature');
  return folder;
}

test('--staged judges the index, and knows what the branch itself created', () => {
  const folder = branch().commit({ 'migrations/2_c.sql': 'CREATE TABLE c (id int);\n' });
  folder
    .write({ 'migrations/3_d.sql': 'CREATE INDEX ON c (id);\nDROP TABLE a;\n' })
    .git('add', '.');
  folder.write({ 'migrations/3_d.sql': 'SELECT 1;\n' });
  expect(rules(folder.report(...CHECK, '--staged'))).toEqual(['migration/destructive-change']);
  folder.git('reset', '--hard');
  folder.git('mv', 'migrations/1_a.sql', 'migrations/0_a.sql');
  expect(rules(folder.report(...CHECK, '--staged'))).toEqual(['migration/changed-history']);
});

test('acknowledge needs the exact phrase, and the records of two branches merge', () => {
  const folder = branch().write({
    'migrations/2_a.sql': '-- ACKNOWLEDGE: unused\nDROP TABLE a;\n',
  });
  const type = (input: string) => folder.run(process.execPath, [CLI, 'acknowledge'], { input });
  expect([type('yes\n').status, type('').status]).toEqual([1, 2]);
  expect(folder.report(...CHECK, '--base', 'main').status).toBe(1);
  expect(type(`${PHRASE}\n`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Reason: unused'),
  });
  expect(JSON.parse(folder.read('.gates/acknowledgments/migrations/2_a.sql.json'))).toMatchObject({
    version: 1,
    phrase: PHRASE,
  });
  folder.commit().git('switch', '--create', 'other', 'main');

  folder.write({ 'migrations/3_b.sql': '-- EXPAND-CONTRACT: contract phase\nDROP TABLE b;\n' });
  expect(folder.gates('acknowledge', '--phrase', PHRASE).status).toBe(0);
  folder.commit().git('merge', '--no-edit', 'feature');
  expect(folder.report(...CHECK, '--base', 'main').status).toBe(0);
  expect(type('').stdout).toContain('Nothing is waiting');
});
