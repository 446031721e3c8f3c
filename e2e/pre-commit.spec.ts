import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { copyOf, Folder, initialisedRepository, until } from '#testing';

const GOOD = '# Guide\n\nSee [the terms](terms.md).\n';
const BAD = '# Guide\n\nSee [the terms](missing.md).\n';
const FILES = { 'guide.md': GOOD, 'terms.md': '# Terms\n' };

let beforeFirstCommit: Folder;
beforeAll(() => {
  beforeFirstCommit = initialisedRepository(FILES);
});
const repository = (files = {}) => copyOf(beforeFirstCommit).commit(files);

function stage(folder: Folder, files): Folder {
  folder.write(files).git('add', '--all');
  return folder;
}
const commit = (folder: Folder, ...args: string[]) =>
  folder.run('git', ['commit', '--message=change', ...args]);
const blocked = (rule = 'docs/broken-link') => ({
  status: 1,
  output: expect.stringContaining(rule),
});
const ACCEPTED = { status: 0 };

test('a blocked commit says what is wrong, how to mend it and how to bypass it', () => {
  const folder = stage(repository(), { 'guide.md': BAD });
  expect(commit(folder)).toMatchObject({
    status: 1,
    output: expect.stringMatching(
      /guide\.md:3:\d+ +error +docs\/broken-link[^]*Fix: [^]*git commit --no-verify/,
    ),
  });
  expect(commit(folder, '--no-verify')).toMatchObject(ACCEPTED);
});

test('a clean commit prints nothing, and starts no Nx', () => {
  const folder = stage(repository().write({ '.nx': null }), { 'guide.md': `${GOOD}\nMore.\n` });
  expect(commit(folder, '--quiet')).toMatchObject({ status: 0, output: '' });
  expect(fs.existsSync(folder.path('.nx'))).toBe(false);
});

test('a partly staged file is judged as staged, and the work tree and stash are untouched', () => {
  const folder = stage(repository(), { 'guide.md': BAD }).write({ 'guide.md': GOOD });
  expect(commit(folder)).toMatchObject(blocked());
  stage(folder, { 'guide.md': `${GOOD}\nMore.\n` }).write({ 'guide.md': BAD });
  const { mtimeMs } = fs.statSync(folder.path('guide.md'));
  expect(commit(folder)).toMatchObject(ACCEPTED);
  expect([
    folder.read('guide.md'),
    fs.statSync(folder.path('guide.md')).mtimeMs,
    folder.git('stash', 'list'),
  ]).toEqual([BAD, mtimeMs, '']);
});

test('commit -a and commit <path> are judged on their temporary index', () => {
  const folder = repository().write({ 'guide.md': BAD });
  expect(commit(folder, '-a')).toMatchObject(blocked());
  expect(commit(folder, 'guide.md')).toMatchObject(blocked());
  stage(folder, { 'terms.md': '# Terms\n\nMore.\n' });
  expect(commit(folder, 'terms.md')).toMatchObject(ACCEPTED);
});

test('--amend and the first commit', () => {
  expect(commit(stage(repository(), { 'guide.md': BAD }), '--amend')).toMatchObject(blocked());
  const first = stage(copyOf(beforeFirstCommit), { 'guide.md': BAD });
  expect(commit(first)).toMatchObject(blocked());
  expect(commit(stage(first, { 'guide.md': GOOD }))).toMatchObject(ACCEPTED);
});

test('deleting or renaming a linked file is caught in the file that links to it', () => {
  expect(commit(stage(repository(), { 'terms.md': null }))).toMatchObject(blocked('guide.md:3'));
  expect(commit(stage(repository(), { 'terms.md': null, 'words.md': '# Terms\n' }))).toMatchObject(
    blocked('guide.md:3'),
  );
});

test('an edit that hides a linked heading is caught, though it removes no line', () => {
  const folder = repository({ 'guide.md': '[Terms](a%20b.md#terms)\n', 'a b.md': '# Terms\n' });
  expect(commit(stage(folder, { 'a b.md': '# Terms\n\n## More\n' }))).toMatchObject(ACCEPTED);
  const hidden = { 'a b.md': '```\n# Terms\n```\n\n## More\n' };
  expect(commit(stage(folder, hidden))).toMatchObject(blocked('guide.md:1'));
});

test("deleting a migration's rollback is caught", () => {
  const folder = repository();
  folder.git('switch', '--create', 'feature');
  folder.commit({
    'migrations/1_a.up.sql': 'CREATE TABLE a (id int);\n',
    'migrations/1_a.down.sql': 'DROP TABLE a;\n',
  });
  expect(commit(stage(folder, { 'migrations/1_a.down.sql': null }))).toMatchObject(
    blocked('migration/'),
  );
});

test('a finding that HEAD had does not block, moved or renamed, but a second copy does', () => {
  const folder = repository({ 'guide.md': BAD });
  expect(
    commit(stage(folder, { 'guide.md': null, 'manual.md': BAD.replace('\n', '\n\nIntro.\n') })),
  ).toMatchObject(ACCEPTED);
  expect(commit(stage(folder, { 'copy.md': BAD }))).toMatchObject(blocked('copy.md'));
});

test('a merge commit is not blocked for what either parent had, only for what it adds', () => {
  const folder = repository();
  folder.git('switch', '--create', 'other');
  folder.commit({ 'theirs.md': BAD }).git('switch', 'main');
  folder.commit({ 'ours.txt': '' }).git('merge', '--no-commit', 'other');
  expect(commit(stage(folder, { 'guide.md': BAD }))).toMatchObject(blocked('guide.md:3'));
  expect(commit(stage(folder, { 'guide.md': GOOD }))).toMatchObject(ACCEPTED);
  expect(folder.git('log', '-1', '--format=%P').split(' ')).toHaveLength(2);
});

test('paths with spaces, $, quotes, a leading dash and other letters', () => {
  const names = ['a b/$(x).md', `it's "q".md`, '-rf.md', 'справка/é.md'];
  const { output } = commit(
    stage(repository(), Object.fromEntries(names.map((name) => [name, BAD]))),
  );
  for (const name of names) expect(output).toContain(`${name}:3:`);
});

test('5,000 staged files, with the fault in the last', () => {
  const many = Array.from({ length: 5000 }, (_, n) => [
    `many/${String(n).padStart(4, '0')}.md`,
    n === 4999 ? BAD : `# Page ${n}\n`,
  ]);
  expect(commit(stage(repository(), Object.fromEntries(many)))).toMatchObject(
    blocked('many/4999.md'),
  );
});

test('a workspace below the git root, in a linked worktree too', () => {
  const folder = initialisedRepository(FILES, 'web app').commit();
  expect(commit(folder.write({ 'web app/guide.md': BAD }), '-a')).toMatchObject(
    blocked('guide.md:3'),
  );
  expect(commit(stage(folder, { 'web app/guide.md': GOOD, 'outside.md': BAD }))).toMatchObject(
    ACCEPTED,
  );

  const linked = new Folder();
  folder.git('worktree', 'add', linked.root);
  // As an install would, which runs `prepare`.
  expect(
    linked.linkPackages('web app').run('npm', ['run', 'prepare'], { cwd: 'web app' }),
  ).toMatchObject(ACCEPTED);
  expect(commit(linked.write({ 'web app/guide.md': BAD }), '-a')).toMatchObject(
    blocked('guide.md:3'),
  );
  expect(commit(linked.write({ 'web app/guide.md': `${GOOD}\nMore.\n` }), '-a')).toMatchObject(
    ACCEPTED,
  );
});

test('lint-staged formats first, and the gates judge its result', () => {
  const folder = initialisedRepository({
    ...FILES,
    '.prettierrc': '{}\n',
    'package.json': { devDependencies: { prettier: '*' } },
  }).commit();
  expect(commit(stage(folder, { 'a.js': 'let  a' }))).toMatchObject(ACCEPTED);
  expect(folder.git('show', 'HEAD:a.js')).toBe('let a;');
  expect(commit(stage(folder, { 'guide.md': BAD }))).toMatchObject(blocked());
});

test('Ctrl-C during the hook commits nothing and loses nothing', async () => {
  const folder = stage(repository(), { 'guide.md': `${GOOD}\nStaged.\n` }).write({
    'guide.md': 'unstaged',
  });
  const [state, started] = [
    () => folder.git('status', '--short') + folder.git('rev-parse', 'HEAD', ':guide.md'),
    folder.outside('started'),
  ];
  const before = state();
  // Holds the hook at the point where it reads the staged content.
  const git = folder.succeed('which', 'git').trim();
  folder.installTool(
    'git',
    `case "$*" in *cat-file*) touch ${started}; sleep 600;; esac; exec ${git} "$@"`,
  );
  const child = spawn(git, ['commit', '-m', 'x'], {
    cwd: folder.root,
    env: { ...folder.env, GIT_EXEC_PATH: folder.outside('bin') },
    detached: true,
  });
  await until(() => fs.existsSync(started));
  process.kill(-child.pid, 'SIGINT');
  await once(child, 'close');
  expect([state(), folder.read('guide.md'), fs.existsSync(folder.path('.git/index.lock'))]).toEqual(
    [before, 'unstaged', false],
  );
});

test('commit-msg is off until the config turns it on', () => {
  const folder = repository();
  const say = (message) => folder.run('git', ['commit', '--allow-empty', '--message', message]);
  expect(say('whatever')).toMatchObject(ACCEPTED);
  folder.commit({ '.gates/config.yaml': 'hooks:\n  commit-msg:\n    conventional: true\n' });
  expect(say('whatever')).toMatchObject(blocked('is not a Conventional Commit'));
  expect(say('fix(api): round totals')).toMatchObject(ACCEPTED);
});
