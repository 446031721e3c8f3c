import fs from 'node:fs';
import { CLI, Folder } from '#testing';

const BEFORE = '\ufeff# Café\r\n\r\nWe recieve [it](Docs/a%20b.md).\r\nOn Github.';
const AFTER = '\ufeff# Café\r\n\r\nWe receive [it](docs/a%20b.md).\r\nOn GitHub.';
const workspace = () => new Folder({ 'README.md': BEFORE, 'docs/a b.md': 'It occured.\n' });

test('--dry-run changes nothing, and prints a diff that git applies', () => {
  const folder = workspace().commit();
  const { status, stdout, stderr } = folder.gates('fix', '--dry-run');
  expect({ status, stderr }).toEqual({ status: 0, stderr: 'Would fix 4 findings in 2 files.\n' });
  expect(folder.git('status', '--short')).toBe('');
  expect(folder.run('git', ['apply'], { input: stdout }).status).toBe(0);
  expect([folder.read('README.md'), folder.read('docs/a b.md')]).toEqual([AFTER, 'It occurred.\n']);
});

test('it fixes the named files, keeps their mode, and does not write again', () => {
  const folder = workspace();
  fs.chmodSync(folder.path('README.md'), 0o750);
  expect(folder.gates('fix', 'README.md').stdout).toContain('Fixed 3 findings in 1 file.');
  expect([folder.read('README.md'), folder.read('docs/a b.md')]).toEqual([AFTER, 'It occured.\n']);
  const { mode, ino, mtimeMs } = fs.statSync(folder.path('README.md'));
  expect(mode & 0o777).toBe(0o750);

  expect(folder.gates('fix', 'README.md')).toMatchObject({
    status: 0,
    stdout: 'Nothing was changed.\n',
  });
  expect(fs.statSync(folder.path('README.md'))).toMatchObject({ ino, mtimeMs });
  expect(fs.readdirSync(folder.root).sort()).toEqual(['README.md', 'docs']);
});

test('it leaves what is suppressed or in doubt, and exits with 1 while something blocks', () => {
  const text =
    '[a](gone.md)\n\n<!-- gates-ignore docs/misspelling: a quotation -->\n\nWe recieve it.\n';
  const folder = new Folder({ 'a.md': text });
  expect(folder.gates('fix')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Left: 1 finding, 1 blocking.'),
  });
  expect(folder.read('a.md')).toBe(text);
});

test('--interactive goes by severity, and keeps each answer when the input ends', () => {
  const folder = new Folder({
    'a.md': 'On Github.\r\nWe recieve it.\r\nWe recieve more.\r\n[a](gone.md)\r\n',
  });
  const input = ['f', 'e', '[a](a.md)', 's', 'f', ''].join('\n');
  const { status, stdout, stderr } = folder.run(process.execPath, [CLI, 'fix', '--interactive'], {
    input,
  });
  expect(stderr.match(/(?<=docs\/)[\w-]+/g)).toEqual([
    'broken-link',
    'misspelling',
    'misspelling',
    'product-name-case',
  ]);
  expect(folder.read('a.md')).toBe(
    'On Github.\r\nWe recieve it.\r\nWe receive more.\r\n[a](a.md)\r\n',
  );
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringContaining('Fixed 2 findings in 1 file.\nSkipped 1 finding.'),
  });
});

test('a gate that could not run makes the exit code 2', () => {
  const folder = workspace().write({ '.doc-review.yaml': 'nonsense: 1\n' });
  expect(folder.gates('fix')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('unknown key'),
  });
});
