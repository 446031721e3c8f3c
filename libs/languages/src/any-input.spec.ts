import fs from 'node:fs';
import fc from 'fast-check';
import glob from 'fast-glob';
import { REPOSITORY } from '#testing';
import { holds, oneOf, some } from '../../../testing/property';
import { parseFiles } from './read-code';
import { faultsOf, parse } from './testing/shape';

const PIECES = [
  ...'(){}[]<>"\'`,;:.=*/\\\n@#é',
  '',
  '/*',
  '${',
  ':=',
  '...',
  '\0',
  '\ud800',
  ' func ',
  ' case ',
  ' else ',
  ' type ',
  '\nfunc a',
];

describe.each([
  ['a.go', 'examples/shop/**/*.go'],
  ['a.ts', 'libs/languages/src/*s.ts'],
])('%s', (path, samples) => {
  const texts = glob
    .sync(samples, { cwd: REPOSITORY, absolute: true })
    .sort()
    .map((file) => fs.readFileSync(file, 'utf8'));
  const edit = fc.tuple(fc.nat(), oneOf([0, 1, 5, 40, Infinity]), oneOf(PIECES));

  test('cut or mutated source gives a sound tree', () =>
    holds(
      300,
      fc.asyncProperty(oneOf(texts), some(edit), async (sample, edits) => {
        let text = sample;
        for (const [place, dropped, piece] of edits) {
          const at = place % (text.length + 1);
          text = text.slice(0, at) + piece + text.slice(at + dropped);
        }
        expect(faultsOf(await parse(path, text))).toEqual([]);
      }),
    ));
});

const DEEP = 40_000;

test.each([
  ...[
    '(',
    '[',
    '{a:',
    '!',
    'a+',
    'a.',
    'a=',
    'a=>',
    'a?a:',
    'new ',
    '`${',
    '["]",',
    '<a>,',
    'f()()',
    'a\n.',
    'await\n',
    'a={}=',
  ].map((piece) => ['a.tsx', 'x = ', piece]),
  ...['if(a)\n', 'if(a)b;else ', 'if(a){}\nelse ', 'a:', 'do ', '{'].map((piece) => [
    'a.ts',
    '',
    piece,
  ]),
  ...['A<B,', '()=>', 'keyof ', 'A extends B?C:'].map((piece) => ['a.ts', 'type T = ', piece]),
  ...['(', '!', 'a+', 'a.', '[]', '*', 'T{', 'func(){_='].map((piece) => [
    'a.go',
    'package p\nvar x = ',
    piece,
  ]),
  ...['{', 'if a {} else '].map((piece) => ['a.go', 'package p\nfunc f() {', piece]),
])('%s: %j and then %j without end is refused', async (path, head, piece) => {
  const said = await parse(path, `${head}${piece.repeat(DEEP)}a`).then(
    () => 'Parsed',
    ({ message }) => message,
  );
  expect(said).toContain('nests deeper than the limit of 1000');
});

test.each([
  ['a.ts', 'app.get(a.b, c)\n'],
  ['a.ts', 'if (a) {\n  b()\n}\n'],
  ['a.ts', 'class A { m() {} }\n'],
  ['a.ts', "x = a < b ? '(' : `[${c}`; // {\n"],
  ['a.tsx', '<path fill-rule="a" d={b} />\n', 'x = <svg>', '</svg>'],
  ['a.tsx', "<p>It's so.</p>\n", 'x = <>', '</>'],
])('%s: a long run of %j is no nesting', async (path, piece, head = '', tail = '') => {
  expect((await parse(path, head + piece.repeat(5000) + tail)).all('error')).toEqual([]);
});

test('among many files, one just within the limits is parsed, and the first past them is named', async () => {
  const texts = ['a', `${'('.repeat(990)}${'a=>'.repeat(900)}a${')'.repeat(990)}`, 'b', 'c', 'd'];
  const parseAll = (all) => parseFiles(all.map((text, at) => ({ path: `${at}.ts`, text })));
  expect((await parseAll(texts))[1].all('function')).toHaveLength(900);
  await expect(parseAll([...texts, `${'!'.repeat(1500)}a`, '['.repeat(DEEP)])).rejects.toThrow(
    '5.ts',
  );
});

test('too many nodes are refused', async () => {
  await expect(parse('a.go', `package p\nvar x = []int{${'1,'.repeat(500_001)}}`)).rejects.toThrow(
    '500,000 syntax nodes',
  );
});
