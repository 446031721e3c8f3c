import { parseFiles, signatureOf, surfaceOf } from './index';

const surface = async (path, text) => surfaceOf((await parseFiles([{ path, text }]))[0]);
const exported = ({ declarations }) =>
  declarations.flatMap(({ exportedAs }) => exportedAs ?? []).sort();

test('a module exports values, types and what it passes on', async () => {
  const found = await surface(
    'a.ts',
    `const hidden = 1, inner = 2;
    export const { a } = b;
    export interface Shape {}
    export { inner as outer /* , hidden */ };
    export { x as y } from './x';
    export * from './all';
    export default function run() {}`,
  );
  expect([exported(found), found.open]).toEqual([['Shape', 'a', 'default', 'outer'], false]);
  expect(found.reexports.map(({ exportedAs, specifier }) => `${exportedAs} ${specifier}`)).toEqual([
    'y ./x',
    '* ./all',
  ]);
  expect((await surface('a.js', 'module.exports = all;')).open).toBe(true);
});

test('a Go package exports its capitalised names, less methods', async () => {
  expect(
    exported(
      await surface('a.go', 'package a\nvar Max, min = 1, 2\nfunc (s S) Get() {}\nfunc New() {}\n'),
    ),
  ).toEqual(['Max', 'New']);
});

test.each([
  [
    'a.go',
    'package a\nfunc F(a, b int, rest ...string) (int, error) {}\n',
    '(int, int, ...string) (int, error)',
  ],
  [
    'a.ts',
    'export const f = (a: string, b?: number, ...c: Date[]): void => {};',
    '(string, number?, ...Date[]) void',
  ],
  ['a.ts', 'export const n = 1;', undefined],
])('a signature in %s holds types, and no names', async (path, text, expected) => {
  expect(signatureOf((await surface(path, text)).declarations[0].node)).toBe(expected);
});
