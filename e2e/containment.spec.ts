import fs from 'node:fs';
import path from 'node:path';
import { containedPath } from '#core';
import { CLI, Folder } from '#testing';
import { findReports } from '../libs/gates/test-coverage/src/run/read-reports';
import { generate } from '../testing/generate';
import brd from '../tools/generators/brd/generator';
import ci from '../tools/generators/ci/generator';
import init from '../tools/generators/init/generator';
import rule from '../tools/generators/rule/generator';

const PRIVATE = '{ "words": "of the outside" }\n';
const WORKSPACE = { 'nx.json': {}, 'package.json': { name: 'a' }, 'a.md': '# A\n\n[b](b.md)\n' };
const BRD = { name: 'Cart', author: 'a' };
const INIT = { skipInstall: true, baseline: false };

/** A workspace, and a folder beside it, to which each of `links` leads. */
function besideOutside(links: Record<string, string>, files: object = {}) {
  const folder = new Folder({ ...WORKSPACE, ...files });
  const outside = folder.outside('outside');
  fs.mkdirSync(outside);
  fs.writeFileSync(path.join(outside, 'file'), PRIVATE);
  for (const [link, target] of Object.entries(links)) {
    fs.mkdirSync(path.dirname(folder.path(link)), { recursive: true });
    fs.rmSync(folder.path(link), { force: true });
    fs.symlinkSync(path.join(outside, target), folder.path(link));
  }
  const expectUntouched = () =>
    expect([fs.readdirSync(outside), folder.read('../outside/file')]).toEqual([['file'], PRIVATE]);
  return { folder, expectUntouched };
}

test.each([
  ['.gates', '.'],
  ['.gates/baseline/doc-review.tsv', 'file'],
  ['.gates/baseline/doc-review.tsv', 'missing'],
])('baseline refuses %s as a link to the outside (%s)', (link, target) => {
  const { folder, expectUntouched } = besideOutside({ [link]: target });
  const { status, stderr } = folder.gates('baseline');
  expectUntouched();
  expect([status, stderr]).toEqual([2, expect.stringContaining(`${link} is a symbolic link`)]);
});

test.each([
  ['docs', '.', brd, BRD],
  ['.gates/rules', '.', rule, { name: 'a' }],
  ['.github', '.', ci, {}],
  ['.gitlab-ci.yml', 'file', ci, {}],
  ['nx.json', 'file', init, INIT],
  ['.gates', '.', init, INIT],
  ['.husky/pre-commit', 'file', init, INIT],
])('a generator refuses %s as a link to the outside', async (link, target, generator, options) => {
  const { folder, expectUntouched } = besideOutside({ [link]: target });
  folder.git('init');
  const outcome = await generate(folder, generator, options).catch((error) => error.message);
  expectUntouched();
  expect(outcome).toMatch(new RegExp(`^${link} is .*a symbolic link`));
});

test("a generator's name never becomes a path", async () => {
  const { folder, expectUntouched } = besideOutside({});
  const name = '../../../../outside/a';
  await expect(generate(folder, rule, { name })).rejects.toThrow('cannot be the name');
  await generate(folder, brd, { ...BRD, name }).catch(() => undefined);
  expectUntouched();
});

test('no link, $ref or pattern reads the outside', () => {
  const { folder } = besideOutside(
    { 'linked.md': 'file', 'linked.yaml': 'file', away: '.' },
    {
      'a.md': '# A\n\n[a](../outside/file#a) [b](away/file#b)\n',
      'CTR-01_a.md': '# A\n',
      'CTR-01_a.yaml': {
        allOf: ['../outside/file', 'away/file', 'linked.yaml'].map(($ref) => ({ $ref })),
      },
    },
  );
  const messages = folder
    .report('check', '--gate', 'doc-review,spec-check')
    .findings.map(({ message }) => message);
  for (const said of [
    'leaves the workspace',
    'away/file, which is not in',
    'linked.yaml is a symbolic',
    'linked.md is a symbolic',
  ])
    expect(messages).toContainEqual(expect.stringContaining(said));
  for (const pattern of [
    '../outside/*',
    'away/*',
    'linked.md',
    '{.,..}/outside/*',
    folder.outside('outside/*'),
  ])
    expect(() => findReports(folder.root, [pattern])).toThrow(
      /outside the workspace|symbolic link/,
    );
  expect(findReports(folder.root, ['**/file'])).toEqual([]);
});

test('a link may lead elsewhere in the workspace, but not into .git', () => {
  const folder = new Folder({ 'real/a': '', '.git/config': '' });
  fs.symlinkSync('real', folder.path('near'));
  fs.symlinkSync('.git/config', folder.path('config'));
  expect(containedPath(folder.root, 'near/new/b')).toBe(folder.path('near/new/b'));
  expect(() => containedPath(folder.root, 'config')).toThrow('symbolic link');
  expect(() => containedPath(folder.root, 'real/../.GIT/hooks')).toThrow("git's own folder");
});

test('no file name or base becomes an option, or reaches a shell', () => {
  const names = ['--fix.js', '$(touch ran).js', '`touch ran`;.js'];
  const folder = new Folder({ 'package.json': { name: 'a' }, 'eslint.config.js': '' }).commit();
  folder.write(Object.fromEntries(names.map((name) => [name, ''])));
  folder.installTool('eslint', `printf '%s\\n' "$@" > ${folder.outside('arguments')}`);
  folder.gates('check', '--gate', 'verify-code');
  expect(folder.read('../arguments').split('\n')).toEqual(
    expect.arrayContaining(names.map((name) => `./${name}`)),
  );

  expect(folder.gates('check', '--base=--output=ran').stderr).toContain('is not a commit here');
  const env = { NX_BASE: '--output=ran' };
  folder.run(process.execPath, [CLI, 'check', '--gate', 'code-review'], { env });
  expect(fs.readdirSync(folder.root).filter((name) => name.startsWith('ran'))).toEqual([]);
});
