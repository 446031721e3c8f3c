import { review } from './testing/review';

const cyclesIn = async (...change) =>
  (await review(...change)).findings.filter(({ rule }) => rule === 'review/import-cycle');

const CHAIN = {
  'a.ts': "import { b } from './b';\nexport class A { b = b }\n",
  'b.ts': "export { c as b } from './c';\n",
  'c.ts': 'export const c = 1;\n',
};
const closing = (code) => ({ 'c.ts': `${code}\nexport const c = 1;\n` });
const CLOSED = closing("import { A } from './a';\nnew A();");

test('a new cycle is shown from the import that closes it', async () => {
  expect(await cyclesIn(CHAIN, CLOSED)).toMatchObject([
    {
      file: 'c.ts',
      line: 1,
      blocking: false,
      message: 'This import closes a cycle: c.ts → a.ts → b.ts → c.ts.',
      related: [
        { file: 'a.ts', line: 1 },
        { file: 'b.ts', line: 1 },
      ],
    },
  ]);
});

test.each([
  ["import './a';", 1],
  ["export * from './a';", 1],
  ["const { A } = require('./a');", 1],
  ["import { A } from './a';\nexport { A };", 1],
  ["import type { A } from './a';", 0],
  ["import { type A } from './a';", 0],
  ["import { A } from './a';\nlet a: A;", 0],
  ["export type { A } from './a';", 0],
  ["await import('./a');", 0],
  ["const load = () => require('./a');", 0],
])('%j makes %d cycles', async (code, count) => {
  expect(await cyclesIn(CHAIN, closing(code))).toHaveLength(count);
});

test('a cycle of new files is one finding', async () => {
  expect(await cyclesIn({}, { ...CHAIN, ...CLOSED })).toHaveLength(1);
});

test('a cycle that was there is not new, after a shortcut or a rename', async () => {
  const before = { ...CHAIN, ...CLOSED };
  expect(await cyclesIn(before, { 'a.ts': `import './c';\n${CHAIN['a.ts']}` })).toEqual([]);
  const moved = { 'c.ts': null, 'd.ts': CLOSED['c.ts'], 'b.ts': "export { c as b } from './d';\n" };
  expect(await cyclesIn(before, moved, { renames: { 'd.ts': 'c.ts' } })).toEqual([]);
});

test('a cycle of Go packages blocks, and one through a test is none', async () => {
  const base = {
    'go.mod': 'module shop\n',
    'a/a.go': 'package a\nimport _ "shop/b"\n',
    'b/b.go': 'package b\n',
  };
  const importsA = 'package b\nimport _ "shop/a"\n';
  expect(await cyclesIn(base, { 'b/more.go': importsA })).toMatchObject([
    { file: 'b/more.go', blocking: true },
  ]);
  expect(await cyclesIn(base, { 'b/b_test.go': importsA })).toEqual([]);
});
