import fs from 'node:fs';
import { parseReport, readReport } from '#readers/test-reports';
import { CLI, Folder } from '#testing';

const DEEP = 30_000;
const nested = (open: string, core: string, close = '') =>
  open.repeat(DEEP) + core + close.repeat(DEEP);
/** On short lines, or it would count as minified. */
const wrapped = (code: string) => code.replace(/.{60}/g, '$&\n');

const BOMB = Array.from(
  { length: 12 },
  (_, at) => `a${at}: &a${at} [${Array(9).fill(at ? `*a${at - 1}` : 'x')}]\n`,
).join('');
const YAML = {
  bomb: [BOMB, 'Its aliases expand to more than 200,000 values'],
  ring: ['a: &a\n  b: *a\n', 'The alias *a contains itself'],
  flow: [`a: ${nested('[', '', ']')}\n`, 'It nests deeper than the limit of 200 levels'],
  block: [`a:\n${nested('- ', 'b')}\n`, 'It nests deeper than the limit of 200 levels'],
  aliases: [`a: &a 1\nb:\n${'- *a\n'.repeat(10_001)}`, 'It has more than 10,000 aliases'],
};
const TOO_DEEP = 'nests deeper than the limit';
const schemas = (count: number, make: (next: object) => object, last: object) =>
  JSON.stringify({
    $ref: '#/$defs/s0',
    examples: [{}],
    $defs: Object.fromEntries(
      Array.from({ length: count }, (_, at) => [
        `s${at}`,
        at + 1 < count ? make({ $ref: `#/$defs/s${at + 1}` }) : last,
      ]),
    ),
  });

/** A project's one file, its text, and what must be said of it. */
const CASES: Record<string, [string, string, string][]> = {
  'doc-review': [
    ['a.md', nested('>  ', 'a'), TOO_DEEP],
    ['a.md', nested('-\t', 'a'), TOO_DEEP],
    ['a.md', nested('*', 'a', '*'), TOO_DEEP],
    ['a.mdx', `{${nested('(', '1', ')')}}`, TOO_DEEP],
    ['a.md', 'a'.repeat(2 ** 23 + 1), 'larger than the limit of 8 MiB'],
  ],
  'migration-safety': [
    ['migrations/1_a.sql', `SELECT ${nested('(', '1', ')')}`, 'PostgreSQL cannot parse this'],
    ['migrations/1_a.sql', `SELECT ${nested('1+1+', '1')}`, 'too large or too deep'],
    ['migrations/1_a.sql', nested('/*', '', '*/'), 'operator characters in a row'],
    ['migrations/1_a.sql', `SELECT ${'1,'.repeat(2 ** 21)}1`, 'larger than the limit of 4 MiB'],
  ],
  'production-readiness': [
    ['src/a.ts', wrapped(nested('[', '', ']')), TOO_DEEP],
    ['src/a.ts', '// a\n'.repeat(2 ** 19), 'larger than the limit of 2 MiB'],
    ['src/a.ts', 'a(1);'.repeat(DEEP), 'look minified'],
    ['a.go', `package a\nfunc f() ${wrapped(nested('{', '', '}'))}`, TOO_DEEP],
    ...Object.values(YAML).map(([text, said]): [string, string, string] => [
      'compose.yaml',
      text,
      said,
    ]),
  ],
  'spec-check': [
    ['REQ-01_a.md', `---\n${BOMB}---\n# A\n`, YAML.bomb[1]],
    ['CTR-02_a.yaml', BOMB, YAML.bomb[1]],
    ['CTR-03_a.yaml', schemas(3, (next) => next, { $ref: '#/$defs/s0' }), 'leads back to itself'],
    [
      'CTR-04_a.yaml',
      schemas(40, (next) => ({ allOf: [next, next] }), { type: 'object' }),
      'takes too long to apply',
    ],
  ],
};

/** A crash or a full heap ends the process with a signal, and a hang meets the folder's timeout. */
const capped = (folder: Folder, ...args: string[]) =>
  folder.run(process.execPath, ['--max-old-space-size=400', CLI, 'check', '--json', ...args]);

test.each(Object.entries(CASES))('%s names each file that is past a limit', (gate, cases) => {
  const folder = new Folder();
  cases.forEach(([file, text], at) => {
    folder.write({ [`p${at}/package.json`]: { name: `p${at}` }, [`p${at}/${file}`]: text });
    if (file.startsWith('CTR')) folder.write({ [`p${at}/${file.replace('yaml', 'md')}`]: '# A\n' });
    if (file === 'compose.yaml') folder.write({ [`p${at}/a.ts`]: 'export {};\n' });
  });
  const { results } = JSON.parse(capped(folder, '--gate', gate).stdout);
  cases.forEach(([file, , said], at) => {
    const { reason, notes = [], findings } = results.find(({ project }) => project === `p${at}`);
    const all = [reason ?? '', ...notes, ...findings.map((each) => `${each.file} ${each.message}`)];
    expect(all.filter((line) => line.includes(`p${at}/${file}`)).join('\n')).toContain(said);
  });
});

test.each([
  ['.gates/config.yaml', ...YAML.bomb],
  ['package.json', nested('{"a":', '1', '}'), TOO_DEEP],
  ['package.json', `// A comment\n${nested('{"a":', '1', '}')}`, TOO_DEEP],
])('%s past a limit stops the run', (file, text, said) => {
  const { status, stderr } = capped(new Folder({ [file]: text, 'a.md': '# A\n' }));
  expect([status, stderr]).toEqual([2, expect.stringContaining(said)]);
  expect(stderr).toContain(file);
});

test('a loop of links is named', () => {
  const folder = new Folder();
  fs.symlinkSync('a.md', folder.path('a.md'));
  expect(capped(folder).stdout).toContain('a.md is a symbolic link');
});

test('a test report that is too large is refused by name', () => {
  const folder = new Folder({ 'lcov.info': '' });
  fs.truncateSync(folder.path('lcov.info'), 2 ** 28 + 1);
  expect(() => readReport(folder.root, 'lcov.info')).toThrow('lcov.info is larger than the limit');
});

test('a test report that nests too deeply is refused by name', () => {
  const report = Buffer.from(nested('<testsuite>', '', '</testsuite>'));
  expect(() => parseReport('junit.xml', report)).toThrow(`junit.xml is damaged: it ${TOO_DEEP}`);
});
