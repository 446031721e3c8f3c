import { readCode, testsIn } from '#readers/test-cases';
import { memoryWorkspace } from '#testing';
import { requirement, tasks } from '../testing/documents';
import {
  claimsIn,
  implementedBy,
  readClaims,
  readCriteria,
  statusFinder,
  toClaimingTest,
  toRow,
} from './index';

const DOCUMENTS = {
  ...requirement(
    '01',
    'Approved',
    '**REQ.01.06.001**: Full',
    '**REQ.01.06.02**: [DEPRECATED] Old',
    'AC-1: Short',
  ),
  ...requirement('02', 'Draft', 'AC-1: Another', 'AC-2: Only here'),
  ...tasks('cart'),
  ...tasks('search'),
};

async function claimed(text, { file = 'a.test.ts', documents = DOCUMENTS } = {}) {
  const workspace = memoryWorkspace({ ...documents, [file]: text });
  const { claims, strays } = await readClaims(
    workspace,
    workspace.projects[0],
    await readCriteria(workspace),
  );
  return [...claims.map(({ criterion }) => criterion.id), ...strays.map(({ message }) => message)];
}

test('criteria bind once their document is approved or their task is done', async () => {
  const { all, unreadable } = await readCriteria(
    memoryWorkspace({
      ...DOCUMENTS,
      ...requirement('03', 'Deprecated', 'AC-1: Gone'),
      'docs/search/tasks.md': Buffer.from([0, 0, 0, 1, 0]),
    }),
  );
  expect(all.map(({ id, boundBy }) => [id, boundBy])).toEqual([
    ['REQ.01.06.001', 'REQ-01 is approved'],
    ['REQ-01/AC-1', 'REQ-01 is approved'],
    ['REQ-02/AC-1', undefined],
    ['REQ-02/AC-2', undefined],
    ['cart/T-1/AC-1', 'T-001 is done'],
    ['cart/T-1/AC-2', 'T-001 is done'],
    ['cart/T-2/AC-1', undefined],
    ['cart/T-2/AC-2', undefined],
  ]);
  expect(unreadable).toEqual([expect.stringContaining('docs/search/tasks.md')]);
});

test.each([
  ["test('REQ.01.06.01 adds', f);", ['REQ.01.06.001']],
  ["// @covers REQ.01.06.01, REQ-02/AC-2\ntest('a', f);", ['REQ.01.06.001', 'REQ-02/AC-2']],
  ["test('REQ-01 AC-1 and REQ-02 AC-1', f);", ['REQ-01/AC-1', 'REQ-02/AC-1']],
  ["describe('REQ-02', () => { test('AC-01', f); });", ['REQ-02/AC-1']],
  ["// @req: REQ-01\n\n// @ac: 1\ntest('a', f);", ['REQ-01/AC-1']],
  ["test('cart/T-001/AC-2', f);", ['cart/T-1/AC-2']],
  [
    "// @tasks: docs/search/tasks.md\n\ndescribe('Task 2', () => { it('AC-1', f); });",
    ['search/T-2/AC-1'],
  ],
  ["test.each([['REQ.01.06.01'], ['REQ.09.06.01']])('%s', f);", ['REQ.01.06.001']],
  ["// Not yet REQ.01.06.01\ntest('HMAC-1', () => f('REQ.01.06.01'));", []],
  ["// @req: REQ.01.06.01\n\ntest('REQ.01.06.02 is deprecated', f);", []],
  ["import { test } from '@playwright/test'; test('REQ.01.06.01', f);", []],
  ["// @covers REQ.01.06.01\n// test('old', f);\ntest('other', f);", []],
  ["test('a', () => {\n// @covers REQ.01.06.01\n// { name: 'old' },\n});", []],
  ["test('REQ.01.06.10', f);", ['No document defines REQ.01.06.10.']],
  ["test('AC-2', f);", [expect.stringContaining('AC-2 does not say which document')]],
  ["// @req: REQ-01\n\ntest('AC-2', f);", ['There is no AC-2 in REQ-01.']],
  ["// @tasks: cart\n\ntest('AC-1', f);", ['AC-1 may mean cart/T-1/AC-1, cart/T-2/AC-1.']],
])('%s', async (text, expected) => {
  expect(await claimed(text)).toEqual(expected);
});

test('a short ID needs no document where only one has any, and a Go name may hold an ID', async () => {
  const text =
    'package a\nfunc TestAC1(t *testing.T) {}\nfunc TestAdd_REQ_01_06_01(t *testing.T) {}';
  const documents = requirement('01', 'Approved', 'AC-1: Short', 'REQ.01.06.01: Full');
  expect(await claimed(text, { file: 'a_test.go', documents })).toEqual([
    'REQ-01/AC-1',
    'REQ.01.06.01',
  ]);
});

test('a claim on a short ID that was converted is not lost in silence', async () => {
  const documents = requirement('01', 'Approved', 'REQ.01.06.01: Full');
  expect(await claimed("test('REQ-01/AC-1', f); test('AC3', f);", { documents })).toEqual([
    'There is no AC-1 in REQ-01.',
  ]);
});

describe('the status of a criterion', () => {
  const ID = 'REQ.01.06.01';
  async function status(file, text, ...results) {
    const workspace = memoryWorkspace({ ...DOCUMENTS, [file]: text });
    const code = await readCode(workspace.snapshot, [file], () => undefined);
    const tests = testsIn(code, code.files[0]);
    const origin = file.endsWith('.go') ? '.' : file;
    const statusOf = statusFinder(
      tests.cases,
      results.map(([name, status, more]) => ({ names: name.split('|'), status, origin, ...more })),
    );
    const { claims } = claimsIn(tests, await readCriteria(workspace));
    return toRow(
      claims[0].criterion,
      claims.map((claim) => toClaimingTest(claim, workspace.projects[0], statusOf(claim))),
    ).status;
  }
  const covers = `// @covers ${ID}\n`;

  test.each([
    ['covered', `${covers}test('a', f);`, [['a', 'passed']]],
    ['covered', `${covers}test('a', f);`, [['from a helper|a', 'passed']]],
    [
      'covered',
      `${covers}describe('a', () => { test('b', f); test('c', f); });`,
      [
        ['a b', 'passed'],
        ['a c', 'skipped'],
      ],
    ],
    [
      'failing',
      `${covers}test('a', f);\n${covers}test('b', f);`,
      [
        ['a', 'passed'],
        ['b', 'failed'],
      ],
    ],
    ['skipped', `${covers}test('a', f);`, [['a', 'skipped']]],
    ['skipped', `${covers}test.failing('a', f);`, [['a', 'passed']]],
    ['not-run', `${covers}test('a', f);`, [['a', 'passed', { origin: 'other.test.ts' }]]],
    ['not-run', `${covers}test(name, f);\ntest('b', f);`, [['b', 'passed']]],
    [
      'skipped',
      `${covers}test('a', f);\ntest('a', f);`,
      [
        ['a', 'skipped'],
        ['a', 'passed'],
      ],
    ],
    [
      'covered',
      `${covers}test('a', f);\ntest('a', f);`,
      [
        ['a', 'passed', { line: 2 }],
        ['a', 'skipped', { line: 3 }],
      ],
    ],
    [
      'skipped',
      `test.each(['${ID}', 'b'])('%s', f);`,
      [
        [ID, 'skipped'],
        ['b', 'passed'],
      ],
    ],
  ])('is %s for %j with %j', async (expected, text, results) => {
    expect(await status('a.test.ts', text, ...results)).toBe(expected);
  });

  test.each([
    ['covered', `${covers}func TestA(t *testing.T) { helper(t) }`, [['TestA|x', 'passed']]],
    ['not-run', `${covers}func TestA(t *testing.T) {}`, [['TestAll', 'passed']]],
    ['covered', `${covers}func (s *S) TestA() {}`, [['TestSuite|TestA', 'passed']]],
    [
      'skipped',
      `func TestA(t *testing.T) { t.Run("${ID} a", f); t.Run("b", f) }`,
      [
        [`TestA|${ID}_a`, 'skipped'],
        ['TestA|b', 'passed'],
      ],
    ],
    [
      'covered',
      `func TestA(t *testing.T) { for _, n := range []string{"${ID}"} { t.Run(n, f) } }`,
      [[`TestA|${ID}`, 'passed']],
    ],
  ])('in Go is %s for %j', async (expected, text, results) => {
    expect(await status('a_test.go', `package a\n${text}`, ...results)).toBe(expected);
  });
});

test('a project implements the documents that its comments tag and its tests name', async () => {
  const workspace = memoryWorkspace(
    {
      ...DOCUMENTS,
      'api/a.ts': "/** @req: REQ-01 */\nconst template = '@req: REQ-02'; // @req: REQ-09",
      'api/a.test.ts': "test('cart/T-1/AC-1', f);",
    },
    'api',
  );
  expect(await implementedBy(workspace, workspace.projects[1])).toEqual([
    'docs/07_REQ/REQ-01_feature/REQ-01_feature.md',
    '**/REQ-09*',
    '**/REQ-009*',
    'docs/cart/tasks.md',
  ]);
});
