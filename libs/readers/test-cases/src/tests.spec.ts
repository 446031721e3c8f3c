import { memorySnapshot } from '#testing';
import { createModuleResolver } from '#languages';
import { assertionsOf, commentsIn, isTestFile, readCode, testsIn, titleOf } from './index';

async function read(path, text, others = {}) {
  const files = { [path]: text, ...others };
  const resolve = createModuleResolver({
    files: new Set(Object.keys(files)),
    goModules: new Map(),
    aliases: () => [],
  });
  const code = await readCode(memorySnapshot(files), Object.keys(files), () => undefined, resolve);
  return { code, ...testsIn(code, code.files[0]) };
}
const go = (text) =>
  read(
    'a_test.go',
    `package a\nimport ("testing"; "github.com/stretchr/testify/require")\n${text}`,
  );
const marks = ['skip', 'focus', 'inverted'];
const shown = ({ cases }) =>
  cases.map((test) => [titleOf(test), ...marks.filter((mark) => test[mark])].join(' '));

test.each([
  [
    "describe('a', () => { it('b', () => {}); }); test(`c ${n}`, function () {});",
    ['a', 'a > b', 'c …'],
  ],
  [
    "it.skip('a', () => {}); xit('b', () => {}); xdescribe('c', () => {}); test.todo('d');",
    ['a skip', 'b skip', 'c skip', 'd skip'],
  ],
  [
    "it.only('a', () => {}); fit('b', () => {}); describe.only.each([1])('c %i', () => {});",
    ['a focus', 'b focus', 'c … focus'],
  ],
  [
    "test.failing('a', () => {}); test.concurrent.skip('b', async () => {});",
    ['a inverted', 'b skip'],
  ],
  ['test.each`\na\n${1}`("is $a", () => {});', ['is …']],
  [
    "import { it as check } from 'vitest'; check.skipIf(ci)('a', () => {}); check('b', ({ skip }) => skip(ci));",
    ['a', 'b'],
  ],
  [
    "import test from 'node:test'; test('a', { skip: 'later' }, () => {}); test('b', { skip: ci }, (t) => { t.test('c', () => {}); });",
    ['a skip', 'b', 'b > c'],
  ],
  [
    "const { test } = require('node:test'); test('a', (t) => { t.skip(); }); test('b', (t) => { if (ci) t.skip(); });",
    ['a skip', 'b'],
  ],
  [
    "it('a', function () { this.skip(); }); if (ci) it.skip('b', () => {}); it('c' + n, fakeAsync(() => {}));",
    ['a skip', 'b', 'c…'],
  ],
  [
    "import { test } from '@playwright/test'; test.describe('a', () => { test.skip(isMobile, 'no'); });",
    ['a'],
  ],
  [
    "function fit(a, b) {} fit('a', () => {}); /a/.test('a'); model.fit('x', () => {}); test('b'); query.skip('c');",
    [],
  ],
])('%s', async (text, expected) => {
  expect(shown(await read('a.test.ts', text))).toEqual(expected);
});

test.each([
  [
    'func TestA(t *testing.T) { t.Run("b c", func(t *testing.T) { t.Skip() }) }',
    ['TestA', 'TestA/b c skip'],
  ],
  [
    'func TestA(t *testing.T) { for _, c := range all { t.Run(fmt.Sprintf("n=%d", c), f) } }',
    ['TestA', 'TestA/n=…'],
  ],
  [
    'func TestA(t *testing.T) { if testing.Short() { t.Skip() }; reader.Skip(1); server.Run("a", f) }',
    ['TestA'],
  ],
  ['func TestA(t *testing.T) { if ready { check(t); return }; t.Skip() }', ['TestA']],
  [
    'func (s *Suite) TestA() { s.T().Skip("later"); s.Run("b", func() {}) }',
    ['TestA skip', 'TestA/b'],
  ],
  ['func TestMain(m *testing.M) {}\nfunc Testify(t *testing.T) {}\nfunc TestHelper(n int) {}', []],
])('%s', async (text, expected) => {
  expect(shown(await go(text))).toEqual(expected);
});

const asserts = ({ code, cases }) => assertionsOf(code, cases[0]).length > 0;

test.each([
  ['expect(f()).toBe(1)', true],
  ['same(f(), 1)', true],
  ['proves(f())', true],
  ['imported(f())', true],
  ['await request(app).get("/").expect(200)', true],
  ['f().should.be.true', true],
  ['screen.getByText("a")', true],
  ['if (!f()) throw new Error()', true],
  ['t.is(f(), 1)', true],
  ['f(); // expect(f()).toBe(1)', false],
  ['prepares(); t.diagnostic("a")', false],
  ['await checkout(cart); failover(); validateOrder(order)', false],
])('whether a script asserts: %s', async (body, expected) => {
  const text = `import { equal as same } from 'node:assert'; import { imported } from './helper';
    test('a', async (t) => { ${body}\n });
    function proves(x) { deeper(x); } const deeper = (x) => expect(x).toBe(1); function prepares() { prepares(); }`;
  const helper = { 'helper.ts': 'export function imported(x) { expect(x).toBe(1); }' };
  expect(asserts(await read('a.test.ts', text, helper))).toBe(expected);
});

test.each([
  ['func TestA(t *testing.T) { if !f() { t.Errorf("no") } }', true],
  ['func TestA(t *testing.T) { require.True(t, f()) }', true],
  ['func TestA(t *testing.T) { other.Check(t) }', true],
  ['func TestA(t *testing.T) { same(t, 1) }\nfunc same(t testing.TB, n int) { t.Fatal() }', true],
  ['func TestA(t *testing.T) { h := harness{t: t}; h.run() }', true],
  ['func (s *Suite) TestA() { s.Equal(1, f()) }', true],
  ['func (s *Suite) TestA() { s.Require().Equal(1, f()) }', true],
  ['func TestA(t *testing.T) { var _ Store = (*Memory)(nil) }', true],
  ['func TestA(t *testing.T) { t.Parallel(); t.Log(f().Error()) }', false],
  ['func TestA(t *testing.T) { quiet(t) }\nfunc quiet(t *testing.T) { t.Helper() }', false],
])('whether Go asserts: %s', async (text, expected) => {
  expect(asserts(await go(text))).toBe(expected);
});

test('a comment belongs to the test directly below it, or to the one around it', async () => {
  const file = await read(
    'a.test.ts',
    `// file\n\n// one\n/* two */\ntest('a', () => {\n  // inside\n}); // after\ntest('b', () => {});`,
  );
  const { of, loose } = commentsIn(file);
  const texts = [...file.cases.map(of), loose].map((comments) => comments.map(({ text }) => text));
  expect(texts).toEqual([['// one', '/* two */', '// inside'], [], ['// file', '// after']]);
});

test('a file that is not text is reported, and the rest are read', async () => {
  const errors = [];
  const snapshot = memorySnapshot({ 'a.ts': Buffer.from([0, 0, 0, 1, 0]), 'b.ts': '' });
  const { files } = await readCode(snapshot, snapshot.files, (error) => errors.push(error.message));
  expect([files.map(({ path }) => path), errors]).toEqual([
    ['b.ts'],
    [expect.stringContaining('a.ts')],
  ]);
});

test('test files are known by their names', () => {
  const files = [
    'a_test.go',
    'a.spec.tsx',
    'a.e2e-spec.ts',
    'src/__tests__/a.js',
    'latest.ts',
    'contest/a.ts',
  ];
  expect(files.filter(isTestFile)).toEqual(files.slice(0, 4));
});
