import { memorySnapshot } from '#testing';
import {
  catalogOf,
  DOCUMENT_TYPES,
  findIds,
  intendedBy,
  isArchivedSpec,
  nextFreeNumber,
  numberedFolderOf,
  parseId,
  scanTags,
  specFileOf,
} from './index';

test.each(Object.values(DOCUMENT_TYPES))('the data of $layer is consistent', (type) => {
  const keys = type.sections.map(({ key }) => key);
  for (const { name, criteria } of type.scores) {
    expect(criteria.reduce((sum, { weight }) => sum + weight, 0)).toBe(100);
    expect(type.fields.map(({ key }) => key)).toContain(name);
    expect(keys).toEqual(
      expect.arrayContaining(criteria.flatMap(({ measure }) => measure.keys ?? [])),
    );
  }
  const codes = [
    ...Object.values(type.legacyIds),
    ...Object.values(type.retiredCodes),
    ...type.criterionCodes,
  ];
  expect(Object.keys(type.elementCodes)).toEqual(expect.arrayContaining(codes));
});

test.each([
  ['ADR-001', 'ADR-01'],
  ['CTR-102', 'CTR-102'],
  ['EARS.1.25.001', 'EARS.01.25.01'],
  ['EARS.01.25.101', 'EARS.01.25.101'],
  ['BRD.01.01.0a3f', 'BRD.01.01.0a3f'],
  ['BRD.01.01', undefined],
  ['BRD.01.01.01.01', undefined],
  ['BRD-NN', undefined],
])('%s is %s', (written, key) => {
  expect(parseId(written)?.key).toBe(key);
});

test('IDs are found in any text, but not inside words', () => {
  expect(findIds('test_REQ.01.06.02_adds (TSPEC-03), PREQ-01.').map(({ key }) => key)).toEqual([
    'REQ.01.06.02',
    'TSPEC-03',
  ]);
});

test.each([
  [
    'docs/08_CTR/pay/CTR-07_a/CTR-07_a.yaml',
    { id: 'CTR-07', root: 'docs', ownFolder: 'docs/08_CTR/pay/CTR-07_a' },
  ],
  [
    'docs/CTR/CTR-007_заказ.md',
    { id: 'CTR-07', slug: 'заказ', layerFolder: 'docs/CTR', ownFolder: undefined },
  ],
  ['apps/archive/docs/01_BRD/BRD-01.2_requirements.md', { part: 2, root: 'apps/archive/docs' }],
  ['docs/REQ/REQ-05_audit_report.md', { id: 'REQ-05' }],
])('%s is a spec file', (file, expected) => {
  expect(specFileOf(file)).toMatchObject(expected);
});

test.each([
  'docs/01_BRD/BRD-00_index.md',
  'docs/01_BRD/BRD-01_a/BRD-01.F_fix_report_v002.md',
  'docs/01_BRD/BRD-01_a/BRD-01_v1.0_archived.md',
  'docs/01_BRD/backup_2026/BRD-01_a.md',
  'docs/00_REF/ADR/ADR-01_a.md',
  'docs/adr/ADR-001-use-sql.md',
  'docs/requirements/REQ-001-login.md',
])('%s is none', (file) => {
  expect(specFileOf(file)).toBeUndefined();
});

test('the next number follows the highest in the workspace', () => {
  const catalog = catalogOf({
    snapshot: memorySnapshot({ 'a/CTR/CTR-09_a.md': '', 'b/CTR/CTR-02_b.md': '' }),
  });
  expect([
    nextFreeNumber(catalog, 'CTR'),
    nextFreeNumber(catalog, 'BRD'),
    numberedFolderOf('CTR'),
  ]).toEqual([10, 1, '08_CTR']);
  expect(['BRD-01_a/.archive/v1/a.md', 'docs/.archive/a.md'].map(isArchivedSpec)).toEqual([
    true,
    false,
  ]);
});

test.each([
  ['// @req: REQ.01.06.01, REQ.01.06.02.', ['req REQ.01.06.01', 'req REQ.01.06.02']],
  ['@brd:BRD-01 @ears:EARS.01.25.001', ['brd BRD-01', 'ears EARS.01.25.01']],
  ['**@adr:** `ADR-001`, [ADR-02](a.md), and so on', ['adr ADR-01', 'adr ADR-02']],
  ['@depends: REQ-01 (auth, mostly); REQ-03', ['depends REQ-01', 'depends REQ-03']],
  ['(@threshold: PRD.035.perf.p99).', ['threshold PRD-35']],
  ['@sys: SYS.01.01.01-04 @brd: BRD-01.2', ['sys SYS.01.01.01', 'brd BRD-01']],
  ['@ref: [Brief](../a.md#b) @bdd: null', ['ref ../a.md#b', 'bdd null']],
  ['me@req: x, @scope/req: y', []],
])('the tags of %j', (text, expected) => {
  expect(
    scanTags(text).map(({ name, target, value }) => `${name} ${target?.key ?? value}`),
  ).toEqual(expected);
});

test('a slip in a tag has one reading, or none', () => {
  const values = ['brd_01', 'BRD-03.01.01', 'BRD.01.11', 'PRD-01'];
  expect(values.map((value) => intendedBy({ name: 'brd', value }))).toEqual([
    'BRD-01',
    'BRD.03.01.01',
    undefined,
    undefined,
  ]);
});
