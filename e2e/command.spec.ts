import { Folder, REPOSITORY } from '#testing';

const packages = () =>
  new Folder().commit({
    'lib/package.json': { name: 'lib', scripts: { test: 'true' } },
    'lib/a.js': '',
    'app/package.json': { name: 'app', dependencies: { lib: '*' }, scripts: { test: 'true' } },
    'app/a.js': '',
    'tool/package.json': { name: 'tool', scripts: { test: 'exit 1' } },
    'tool/a.js': '',
    'tool/fixtures/sample/package.json': { name: 'sample', scripts: { test: 'exit 1' } },
  });
const checked = (folder: Folder, ...args: string[]) =>
  folder.report('check', '--gate=verify-code', ...args).results.map(({ project }) => project);

test('check judges everything, named paths, or a change and its dependents', () => {
  const folder = packages();
  expect(checked(folder)).toEqual(['app', 'lib', 'tool']);
  expect(checked(folder, 'lib/a.js', './app/')).toEqual(['app', 'lib']);
  expect(checked(folder, '--base', 'main')).toEqual([]);
  expect(checked(folder.write({ 'lib/data.json': '{}' }), '--base', 'main')).toEqual([
    'app',
    'lib',
  ]);
});

test('commands cannot judge the index, and say so', () => {
  const folder = packages().write({ 'tool/a.js': '// edited' });
  folder.git('add', '.');
  expect(folder.report('check', '--staged', '--gate', 'verify-code')).toMatchObject({
    verdict: 'NOTHING_CHECKED',
    results: [
      { project: 'tool', status: 'skip', reason: expect.stringContaining('not the index') },
    ],
  });
});

test('--output writes the report, and the terminal still gets the verdict', () => {
  const folder = packages();
  const { status, stdout } = folder.gates(
    'check',
    '--json',
    '--quiet',
    '--output',
    '../out/report.json',
  );
  expect(JSON.parse(folder.read('../out/report.json'))).toMatchObject({
    schemaVersion: 1,
    verdict: 'NEEDS_FIX',
  });
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/^tool: verify-code {2}FAIL[^]*\nNEEDS_FIX/),
  ]);
});

test.each([
  [['check', '--gate', 'verify-cod'], 'Did you mean "verify-code"?'],
  [['check', 'b.js'], 'Did you mean "a.js"?'],
  [['check', '..'], 'outside the workspace'],
  [['check', '--staged'], 'needs a git repository'],
  [['check', '--base', 'main'], 'not in a git repository'],
  [['check', '--all', '--staged'], 'cannot be used with'],
  [['check', '--format', 'xml'], 'Allowed choices'],
  [['chekc'], 'Did you mean check?'],
  [['verify'], 'not an Nx workspace'],
  [['report'], 'No finished run'],
  [['explain', 'code/unformated'], 'Did you mean "code/unformatted"?'],
  [[], 'Usage:'],
])('%j cannot run, and says why with no stack', (args, message) => {
  const { status, stdout, stderr } = new Folder({ 'a.js': '' }).gates(...args);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('help and explain exit with 0', () => {
  const folder = new Folder();
  expect(folder.gates('check', '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--staged'),
  });
  expect(folder.gates('explain')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('code/missing-tool'),
  });
  expect(folder.gates('explain', 'code/unformatted').stdout).toMatch(
    /Why: [^]*Fix: [^]*Reported[^]*Accepted/,
  );
});

test('the generated schemas and rule reference are up to date', () => {
  expect(new Folder().run('node', [`${REPOSITORY}/scripts/generate.mjs`, '--check'])).toMatchObject(
    { status: 0, stderr: '' },
  );
});
