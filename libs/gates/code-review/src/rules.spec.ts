import { Folder, runGateOn, testRuleExamples } from '#testing';
import { codeReview } from './index';
import { review, reviewExample } from './testing/review';

testRuleExamples(codeReview, (files) =>
  reviewExample(files, 'review.cjs' in files ? new Folder(files).root : '.'),
);

const only =
  (rule: string) =>
  async (...change: Parameters<typeof review>) => {
    const { found, status, reason } = await review(...change);
    expect(status === 'error' && reason).toBe(false);
    return found.filter((each) => each.includes(rule)).map((each) => each.replace(`${rule} `, ''));
  };
const go = (body: string, name = 'a') => `package ${name}\n\n${body}\n`;
const GO_MOD = { 'go.mod': 'module example.com/shop\n\ngo 1.24\n' };

describe('only what the change introduced', () => {
  const found = only('swallowed-error');
  const fault = (call = 'save()') => `try { ${call}; } catch {}\n`;
  const before = { 'a.ts': `start();\n${fault()}end();\n` };

  test.each([
    ['left as it was', { 'a.ts': `first();\nstart();\n${fault()}end();\n` }, []],
    ['edited in place', { 'a.ts': `start();\n${fault('save(1)')}end();\n` }, []],
    ['moved to another file', { 'a.ts': 'start();\nend();\n', 'b.ts': `  ${fault()}` }, []],
    ['copied above itself', { 'a.ts': `${fault()}start();\n${fault()}end();\n` }, ['!a.ts:1']],
    [
      'mended, with another made elsewhere',
      { 'a.ts': `start();\nend();\n${fault('update()')}` },
      ['!a.ts:3'],
    ],
    [
      'suppressed by its name in the audit',
      { 'b.ts': `// gates-ignore readiness/swallowed-error: optional\n${fault()}` },
      [],
    ],
    ['added to a test', { 'a.test.ts': fault() }, []],
  ])('a fault that is %s', async (_, edits, expected) => {
    expect(await found(before, edits)).toEqual(expected);
  });

  test('a renamed file brings nothing new', async () => {
    const edits = { 'a.ts': null, 'b.ts': before['a.ts'] };
    expect(await found(before, edits, { renames: { 'b.ts': 'a.ts' } })).toEqual([]);
  });

  test('a constant from another project is no interpolation, and a parameter is', async () => {
    const files = {
      'tsconfig.base.json': '{ "compilerOptions": { "paths": { "@shop/db": ["db/index.ts"] } } }',
      'db/index.ts': "export * from './names';\n",
      'db/names.ts': "export const TABLE = 'orders';\n",
    };
    const code =
      "import { TABLE } from '@shop/db';\n" +
      'export const all = () => db.query(`SELECT id FROM ${TABLE}`);\n' +
      "export const one = (req) => db.query(`SELECT id FROM orders WHERE id = '${req.params.id}'`);\n";
    expect(
      await only('sql-interpolation')(files, { 'api/a.ts': code }, { roots: ['api', 'db'] }),
    ).toEqual(['!api/a.ts:3']);
  });

  test('a list of placeholders is no interpolation, and a list of the values is', async () => {
    const query = (item) =>
      `export const a = (req) => db.query(\`SELECT id FROM orders WHERE id IN (\${req.body.ids.map(${item}).join(',')})\`);\n`;
    const code = [query("() => '?'"), query('(_, i) => `$${i + 1}`'), query('(id) => id.trim()')];
    expect(await only('sql-interpolation')({}, { 'a.ts': code.join('') })).toEqual(['!a.ts:3']);
  });

  test('a source file that is left out for its folder is named', async () => {
    const { notes } = await review(
      {},
      { 'src/fixtures/match.ts': '', 'src/a.test.ts': 'a();', 'src/fixtures/a.spec.ts': '' },
    );
    expect(notes).toEqual([expect.stringMatching(/folder: src\/fixtures\/match\.ts\.$/)]);
  });

  test('no change is a skip, and with no base everything is new', async () => {
    expect(await review(before, {})).toMatchObject({ status: 'skip' });
    expect(await runGateOn(codeReview, before)).toMatchObject({
      status: 'fail',
      notes: [expect.stringContaining('reviewed as new')],
    });
  });

  test('new code that cannot be read is an error', async () => {
    expect(await review({}, { 'a.ts': 'a\0b\0\0\0c' })).toMatchObject({ status: 'error' });
    expect(await review({}, { 'a.ts': `${'['.repeat(1100)}${']'.repeat(1100)}` })).toMatchObject({
      status: 'error',
    });
  });
});

test('each reviewer has a verdict, and no secret shows in a finding or in the diff beside it', async () => {
  const [old, now] = ['ghp_', 'gho_'].map(
    (prefix) => prefix + ['k3Vq9xT7', 'mB2pZ8wR', '4nY6cJ5h', 'D1sF0gLa', 'E7uW'].join(''),
  );
  const result = await review(
    {
      'a.ts': `use('${old}');\n`,
      '.gates/config.yaml': 'gates: { code-review: { reviewers: { dead-code: off } } }',
    },
    { 'a.ts': `use('${now}');\n` },
  );
  expect(result.rows).toEqual({
    code: 'pass',
    security: 'fail',
    tests: 'pass',
    'nil-safety': 'pass',
    consequences: 'pass',
    'dead-code': 'skip',
    performance: 'pass',
    'multi-tenant': 'skip',
    'shared-libraries': 'skip',
    'business-logic': 'skip',
  });
  expect(result.details.excerpts[0].rows.map(({ sign }) => sign)).toEqual(['-', '+']);
  expect(JSON.stringify(result)).not.toContain('k3Vq9xT7');
});

test.each([
  [300, 301, ['a.ts:1']],
  [301, 500, []],
  [500, 501, ['a.ts:1']],
  [0, 600, ['a.ts:1']],
  [600, 700, []],
])('a file that grows from %i to %i lines', async (was, is, expected) => {
  const lines = (length) => ({ 'a.ts': '// A line.\n'.repeat(length) });
  expect(await only('file-too-long')(lines(was), lines(is))).toEqual(expected);
});

test('a limit that the config sets blocks, even where it is the usual one', async () => {
  const config = { '.gates/config.yaml': 'gates: { code-review: { fileLines: { block: 500 } } }' };
  const found = await only('file-too-long')(config, { 'a.ts': '// A line.\n'.repeat(501) });
  expect(found).toEqual(['!a.ts:1']);
});

test('a copied block is reported once, and a moved one never', async () => {
  const block = (name) =>
    `function ${name}(t) {\n${Array.from({ length: 30 }, (_, n) => `  t = step(t, ${n});\n`).join('')}}\n`;
  const found = only('copied-block');
  expect(await found({ 'a.ts': block('a') }, { 'b.ts': block('b') })).toEqual(['b.ts:2']);
  expect(
    await found({ 'a.ts': block('a'), 'c.ts': block('c') }, { 'a.ts': '', 'b.ts': block('a') }),
  ).toEqual([]);
});

test.each([
  ['a.ts', '// if (open) {\n//   close();\n// }\n', true],
  ['a.go', go('// total := sum(lines)\nvar total = 0'), true],
  ['a.go', go('// Sum adds the lines, as in:\n//\n//\tSum(lines)\nfunc Sum() {}'), false],
  ['a.ts', '// Note: see(above);\n', false],
  ['a.ts', '// total(order)\n', false],
  ['a.ts', '// eslint-disable-next-line no-undef -- run();\n', false],
  ['a.ts', 'run(); // stop();\n', false],
])('commented-out code: %s %j', async (file, text, expected) => {
  expect((await only('commented-out-code')({}, { [file]: text })).length > 0).toBe(expected);
});

describe('undeclared imports', () => {
  const found = only('undeclared-import');
  const manifest = (...names) =>
    JSON.stringify({
      name: 'shop',
      devDependencies: Object.fromEntries(names.map((name) => [name, '1'])),
    });
  const workspace = {
    'package.json': manifest('zod', '@scope/kit', '@types/estree', '@docusaurus/core'),
    'tsconfig.json': '{ "compilerOptions": { "baseUrl": ".", "paths": { "@app/*": ["gen/*"] } } }',
    'libs/ui/package.json': '{ "name": "@shop/ui" }',
    'types.d.ts': "declare module 'virtual-routes';\n",
    'vite.config.ts': "export default { resolve: { alias: { widgets: './w' } } };\n",
    'src/util.ts': '',
  };

  test.each([
    'fs',
    'node:test',
    'fs/promises',
    'zod/v4',
    '@scope/kit/a',
    'estree',
    '@app/client',
    '@shop/ui',
    'shop/a',
    'src/util',
    './gone',
    '#own',
    '@/a',
    'virtual:a',
    '@site/src/a',
    'virtual-routes',
    'widgets/a',
  ])('%s is known', async (name) =>
    expect(await found(workspace, { 'src/a.ts': `import a from '${name}';\n` })).toEqual([]),
  );

  test.each([
    "import 'zodd';",
    "export * from '@scope/other';",
    "require('zodd');",
    "await import('zodd');",
  ])('%s blocks', async (code) =>
    expect(await found(workspace, { 'src/a.ts': code })).toEqual(['!src/a.ts:1']),
  );

  test('an optional import passes, and a package that others already lean on only warns', async () => {
    expect(
      await found(workspace, {
        'a.js': "try {\n  require('fsevents');\n} catch {\n  // Optional.\n}\n",
      }),
    ).toEqual([]);
    const leaning = { ...workspace, 'a.ts': "import 'qs';\n" };
    expect(await found(leaning, { 'a.ts': "run();\nimport 'qs';\n" })).toEqual([]);
    expect(await found(leaning, { 'b.ts': "import 'qs';\n" })).toEqual(['b.ts:1']);
  });

  test('dropping a dependency that is still imported blocks', async () => {
    const pretty = (...names) => JSON.stringify(JSON.parse(manifest(...names)), null, 2);
    expect(
      await found(
        { 'package.json': pretty('zod', 'qs'), 'a.ts': "import 'qs';\n" },
        { 'package.json': pretty('zod') },
      ),
    ).toEqual(['!a.ts:1']);
  });

  test('in Go', async () => {
    const module = {
      'go.mod': `${GO_MOD['go.mod']}\nrequire (\n\tgithub.com/a/b v1.0.0 // indirect\n)\n`,
    };
    const code = go(
      'import (\n\t"net/http"\n\t"example.com/shop/gen"\n\t"github.com/a/b/c"\n\t"github.com/a/bb"\n)',
    );
    expect(await found(module, { 'a.go': code })).toEqual(['!a.go:7']);
  });
});

describe('tests', () => {
  const suite = (...tests) => ({ 'a.test.ts': `${tests.join('\n')}\n` });
  const adds = (head = 'test', title = 'adds') =>
    `${head}('${title}', () => {\n  expect(a()).toBe(1);\n});`;

  test('a skip blocks when it is new and has no condition', async () => {
    const found = only('skipped-test');
    const goTest = (body) => ({
      'a_test.go': go(`import "testing"\n\nfunc TestA(t *testing.T) {\n\t${body}\n}`),
    });
    expect(await found(suite(adds('test.skip')), suite(adds('test.skip', 'sums')))).toEqual([]);
    expect(await found(goTest('t.Fail()'), goTest('t.Skip()'))).toEqual(['!a_test.go:6']);
    expect(await found(goTest('t.Fail()'), goTest('if testing.Short() { t.Skip() }'))).toEqual([]);
  });

  test('a focus blocks only where it stops another test', async () => {
    expect(await only('focused-test')({}, suite(adds('test.only')))).toEqual(['a.test.ts:1']);
    expect(await only('focused-test')({}, suite(adds('test.only'), adds('test', 'sums')))).toEqual([
      '!a.test.ts:1',
    ]);
  });

  test('losing every assertion blocks, and moving one to a helper or a new test does not', async () => {
    const found = only('removed-assertion');
    const two = "test('adds', () => {\n  expect(a()).toBe(1);\n  expect(b()).toBe(2);\n});";
    expect(await found(suite(two), suite("test('adds', () => {\n  a();\n});"))).toEqual([
      '!a.test.ts:1',
    ]);
    expect(
      await found(suite(two), suite("test('adds', () => {\n  sameAsBefore(a());\n});")),
    ).toEqual(['a.test.ts:1']);
    expect(await found(suite(two), suite(adds(), adds('test', 'sums')))).toEqual([]);
  });

  test('a test that is deleted, or made a to-do, warns', async () => {
    const found = only('removed-assertion');
    expect(await found(suite(adds()), { 'a.test.ts': null })).toEqual(['a.test.ts:1']);
    expect(await found(suite(adds()), suite("test.todo('adds');"))).toEqual(['a.test.ts:1']);
    expect(await found(suite(adds()), suite(adds('test', 'sums')))).toEqual([]);
  });

  test('changed logic needs a test in its Go package, or one that calls it', async () => {
    const found = only('untested-change');
    const logic = { 'a/a.go': go('func Fee(n int) int {\n\treturn n * 2\n}') };
    expect(await found({}, { ...logic, 'b/b_test.go': go('', 'b') })).toEqual(['a/a.go:3']);
    expect(await found({}, { ...logic, 'b/b_test.go': go('var _ = a.Fee(1)', 'b') })).toEqual([]);
    expect(await found({}, { 'a/a.go': go('func Name() string {\n\treturn "a"\n}') })).toEqual([]);
  });
});

describe('consequences', () => {
  const roots = ['lib', 'app'];
  const library = {
    'lib/package.json': '{ "name": "@shop/lib" }',
    'lib/src/index.ts': "export * from './total';\nexport { default as fee } from './fee';\n",
    'lib/src/total.ts':
      'export interface Line {}\nexport function total(a: number): number {\n  return a;\n}\n',
    'lib/src/fee.ts': 'export default function fee() {}\n',
    'app/a.ts': "import { total, type Line } from '@shop/lib';\ntotal(1);\n",
    'app/b.ts': "import * as lib from '@shop/lib';\nlib.fee();\n",
  };
  const total = (text) => ({ 'lib/src/total.ts': `export interface Line {}\n${text}\n` });
  const run = async (edits, before = library) =>
    (await review(before, edits, { roots })).findings
      .filter(({ rule }) => rule.endsWith('-export'))
      .map(
        ({ rule, blocking, related }) =>
          `${blocking ? '!' : ''}${rule.slice(7, 14)} ${related.map(({ file }) => file)}`,
      );

  test.each([
    ['a function goes', total(''), ['!removed app/a.ts']],
    [
      'a type goes',
      { 'lib/src/total.ts': library['lib/src/total.ts'].replace('Line', 'Row') },
      ['!removed app/a.ts'],
    ],
    [
      'the barrel drops a module',
      { 'lib/src/index.ts': "export * from './total';\n" },
      ['!removed app/b.ts'],
    ],
    ['a file goes', { 'lib/src/fee.ts': null }, ['!removed lib/src/index.ts']],
    ['it goes with its last caller', { ...total(''), 'app/a.ts': '' }, []],
    [
      'it moves behind the barrel',
      {
        ...total("export { sum as total } from './sum';"),
        'lib/src/sum.ts': 'export const sum = (a: number): number => a;\n',
      },
      [],
    ],
    [
      'its export list has comments',
      total(
        'function total(a: number): number {}\nexport {\n  // The sum, in cents.\n  total, /* more */\n};',
      ),
      [],
    ],
    ['it now comes from a package', total("export * from 'decimal';"), []],
    [
      'a parameter is added',
      total('export function total(a: number, b: number): number {}'),
      ['!changed app/a.ts'],
    ],
    ['an optional one is added', total('export function total(a: number, b = 1): number {}'), []],
    [
      'one becomes optional, and is renamed',
      total('export function total(goods?: number): number {}'),
      [],
    ],
    [
      'its type changes',
      total('export function total(a: string): number {}'),
      ['changed app/a.ts'],
    ],
  ])('in TypeScript, %s', async (_, edits, expected) => {
    expect(await run(edits)).toEqual(expected);
  });

  test("a project is not blamed for another's export of the same name", async () => {
    const other = {
      'app/own.ts': 'export const total = 1;\n',
      'app/a.ts': "import { total } from './own';\n",
    };
    expect(await run({ ...total(''), 'app/own.ts': '' }, { ...library, ...other })).toEqual([]);
  });

  const module = {
    ...GO_MOD,
    'lib/a.go': go(
      'type Order struct{}\n\nfunc Total(a, b int) (int, error) { return a, nil }',
      'lib',
    ),
    'app/a.go': go(
      'import "example.com/shop/lib"\n\nfunc run(o *lib.Order) { lib.Total(1, 2) }',
      'app',
    ),
    'app/b.go': go(
      'import "example.com/shop/lib"\n\nfunc other(lib thing) { lib.Total(1, 2, 3) }',
      'app',
    ),
  };
  test.each([
    ['a type goes', 'func Total(a, b int) (int, error) { return a, nil }', ['!removed app/a.go']],
    [
      'it becomes an alias',
      'type Order = Cart\n\nfunc Total(x, y int) (int, error) { return x, nil }',
      [],
    ],
    [
      'a function goes, and a variable has the name of its package',
      'type Order struct{}',
      ['!removed app/a.go'],
    ],
    [
      'a parameter goes',
      'type Order struct{}\n\nfunc Total(a int) (int, error) { return a, nil }',
      ['!changed app/a.go'],
    ],
    [
      'options are added',
      'type Order struct{}\n\nfunc Total(a, b int, o ...Option) (int, error) { return a, nil }',
      [],
    ],
  ])('in Go, %s', async (_, code, expected) => {
    expect(await run({ 'lib/a.go': go(code, 'lib') }, module)).toEqual(expected);
  });
});

test('dead code is what this change orphaned', async () => {
  const found = only('orphaned-code');
  const before = {
    'a/a.go': go('func Run() { round(); Fee(); tax() }'),
    'a/b.go': go(
      '// round rounds.\nfunc round() { round() }\n\nfunc Fee() {}\n\nfunc tax() {}\n\nfunc neverUsed() {}',
    ),
    'a/a_test.go': go('var _ = tax'),
  };
  expect(await found(before, { 'a/a.go': go('func Run() {}') })).toEqual(['a/b.go:4', 'a/b.go:6']);
  const pipe = {
    'a.ts': 'export class Money {}\n',
    'b.ts': "import { Money } from './a';\n",
    'c.html': '<Money />',
  };
  expect(await found(pipe, { 'b.ts': '' })).toEqual([]);
});

test('the multi-tenant reviewer knows the project from files that did not change', async () => {
  const code = { 'a.ts': 'export const tenant = (req) => req.query.tenantId;\n' };
  expect(
    await only('tenant-from-request')(
      { 'config.ts': 'use(process.env.MULTI_TENANT_ENABLED);\n' },
      code,
    ),
  ).toEqual(['a.ts:1']);
  expect(await only('tenant-from-request')({}, code)).toEqual([]);
});

test('changed code that cannot be parsed is noted', async () => {
  const { notes } = await review({}, { 'a.ts': 'export const a = 1;\nexport const = ;\n' });
  expect(notes.join()).toContain('could not be parsed, so findings near it may be missing: a.ts:2');
});
