import { changeBetween, memoryWorkspace } from '#testing';
import { requirement, tasks } from '../../../readers/criteria/testing/documents';
import { trace } from './index';

const BRD = 'docs/01_BRD/BRD-01_shop/BRD-01_shop.md';
const CTR = 'docs/08_CTR/CTR-01_cart/CTR-01_cart';
const [[REQ, CRITERIA]] = Object.entries(
  requirement('01', 'Approved', 'REQ.01.06.01: Adds', 'REQ.01.06.02: Removes'),
);
const FILES = {
  [BRD]: '# BRD-01: Shop\n\n### BRD.01.01.01: Cart\n\nBuy.\n\n### BRD.01.01.02: Search\n\nFind.\n',
  'docs/01_BRD/BRD-02_idle/BRD-02_idle.md': '# BRD-02: Idle\n',
  'docs/03_EARS/EARS-01_cart/EARS-01_cart.md':
    '# EARS-01: Cart\n\n### EARS.01.25.001: Add\n\nTHE cart SHALL add.\n\n@brd: BRD.01.01.01\n',
  [REQ]: `${CRITERIA}\n## Traceability\n\n@ears: EARS.01.25.001\n`,
  ...requirement('02', 'Draft'),
  [`${CTR}.md`]: '# CTR-01: Cart\n\n@req: REQ-01\n',
  [`${CTR}.yaml`]: 'openapi: 3.1.0\n',
  ...tasks('cart'),
  'api/cart.ts': '// @ctr: CTR-01\n',
  'api/cart.test.ts': "test('REQ.01.06.01', f);\ntest.skip('REQ.01.06.02', f);\n",
  'web/stray.ts': '// @req: REQ-07\n',
};
const traced = (request = {}, files = FILES) =>
  trace(memoryWorkspace(files, 'api', 'web'), { results: [], ...request });

test('the matrix runs from each BRD to code and tests, and names what is missing', async () => {
  const { rows, gaps, layers } = await traced();
  expect(layers).toEqual(['BRD', 'EARS', 'REQ', 'CTR', 'TASKS']);
  expect(rows.map(({ document }) => document)).toEqual([
    'BRD-02',
    'REQ-01',
    'REQ-02',
    'docs/cart/tasks.md',
  ]);
  expect(rows[1]).toEqual({
    document: 'REQ-01',
    chain: { BRD: ['BRD-01'], EARS: ['EARS-01'], REQ: ['REQ-01'], CTR: ['CTR-01'] },
    code: ['api/cart.ts'],
    tests: ['api/cart.test.ts'],
    covered: 0,
    total: 3,
  });
  expect(gaps.map(({ id, kind }) => `${id} ${kind}`)).toEqual([
    ...['BRD-02 no-downstream', 'EARS-01 no-test', 'REQ-01 test-not-passing'],
    ...['REQ-02 no-upstream', 'REQ-02 no-criteria', 'REQ-02 no-code'],
    ...['docs/cart/tasks.md no-test', 'REQ-07 unknown-id'],
  ]);
});

test('a criterion is covered only by a result for that very test', async () => {
  const statusWith = async (line) => {
    const tests = [{ file: 'api/cart.test.ts', line, title: 'REQ.01.06.01', status: 'passed' }];
    const { criteria } = await traced({
      results: [{ details: { criteria: [{ id: 'REQ.01.06.01', tests }] } }],
    });
    return criteria.find(({ id }) => id === 'REQ.01.06.01').status;
  };
  expect([await statusWith(1), await statusWith(9)]).toEqual(['covered', 'not-run']);
});

test.each([
  [
    'req.1.06.001',
    ['BRD.01.01.01', 'EARS.01.25.001'],
    ['CTR-01', 'api/cart.ts', 'api/cart.test.ts:1'],
  ],
  ['BRD.01.01.02', [], []],
  ['api/cart.ts', ['BRD.01.01.01', 'EARS.01.25.001', 'REQ-01', 'CTR-01'], []],
  ['cart/T-1', [], []],
])(
  '%s has its own ancestors and dependents, and not those of its siblings',
  async (subject, upstream, downstream) => {
    expect((await traced({ subject })).focus).toMatchObject({ upstream, downstream });
  },
);

test('an unknown ID is an error that suggests the nearest', async () => {
  await expect(traced({ subject: 'REQ.01.06.03' })).rejects.toMatchObject({
    remedy: expect.stringContaining('REQ.01.06.0'),
  });
});

test.each([
  [
    'an edited criterion',
    REQ,
    ['Removes', 'Takes out'],
    ['REQ.01.06.02 edited'],
    'api/cart.test.ts:2',
  ],
  [
    'a removed criterion',
    REQ,
    ['- REQ.01.06.02: Removes\n', ''],
    ['REQ.01.06.02 removed'],
    'api/cart.test.ts:2',
  ],
  [
    'a business requirement',
    BRD,
    ['Buy.', 'Buy more.'],
    ['BRD.01.01.01 edited'],
    'api/cart.test.ts:1',
  ],
  ['prose', REQ, ['## Traceability', 'More.\n\n## Traceability'], ['REQ-01 edited'], 'CTR-01'],
  ['a contract', `${CTR}.yaml`, ['3.1.0', '3.1.1'], ['CTR-01 edited'], 'api/cart.ts'],
  ['a task', 'docs/cart/tasks.md', ['First of T-002', 'Other'], ['cart/T-2/AC-1 edited'], null],
  ['code', 'api/cart.ts', ['\n', '\nrun();'], ['api/cart.ts edited'], null],
  ['a control field', REQ, ['| Approved |', '|   In Review   |'], [], null],
])('a change to %s', async (_, file, [from, to], subjects, dependent) => {
  const after = { ...FILES, [file]: FILES[file].replace(from, to) };
  const { focus } = await traced({ change: changeBetween(FILES, after) }, after);
  expect(focus.subjects.map(({ id, change }) => `${id} ${change}`)).toEqual(subjects);
  if (dependent)
    expect([focus.downstream, focus.projects]).toEqual([
      expect.arrayContaining([dependent]),
      expect.arrayContaining(['api']),
    ]);
});

test('a deleted test shows the criterion that it leaves untested', async () => {
  const after = { ...FILES, 'api/cart.test.ts': "test('REQ.01.06.01', f);\n" };
  const { focus, gaps } = await traced({ change: changeBetween(FILES, after) }, after);
  expect(focus.subjects).toContainEqual(
    expect.objectContaining({ title: 'REQ.01.06.02', change: 'removed' }),
  );
  expect(focus.upstream).toContain('REQ.01.06.02');
  expect(gaps).toContainEqual(expect.objectContaining({ message: 'No test claims REQ.01.06.02.' }));
});
