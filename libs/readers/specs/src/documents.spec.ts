import { memorySnapshot } from '#testing';
import {
  claimedScoreIn,
  fieldOf,
  fingerprintLines,
  formatDriftCache,
  formatScore,
  hadLine,
  locationOf,
  parseDriftCache,
  parseEars,
  readSpecs,
  scoreEdits,
  scoresOf,
  sectionsOf,
  sizeOfChange,
  statementsOf,
} from './index';

const FILES = {
  'docs/01_BRD/BRD-01_a/BRD-01.0_index.md': '---\ntitle: A\n---\n\n# BRD-01.0: Shop - Index\n',
  'docs/01_BRD/BRD-01_a/BRD-01.1_core.md': [
    '## 0. Document Control',
    '| Item | Details |\n| --- | --- |\n| **Status** | In Review |\n| **Document Version** | v1.2 |\n| **PRD-Ready Score** | ✅ 92/100 |',
    '## 7. Business Requirements',
    '### BRD.01.01.01: Pay',
    '| ID | Criterion |\n| --- | --- |\n| BRD.01.06.01 | Cards work |',
    '- **BRD.01.03.01** Stay in budget\n- AC-2: Cash works\n- See BRD.01.03.09',
    '### 7.2 Security (BRD.01.32.04)',
    'Owner: TBD',
    '## Traceability',
    '| ID | Source |\n| --- | --- |\n| BRD.01.01.07 | Removed |',
  ].join('\n\n'),
  'docs/03_EARS/EARS-01_a/EARS-01_a.md': [
    '### EARS.01.25.001: Pay\n\n```\nWHEN a cart is paid,\nTHE shop SHALL reply\nWITHIN 5s.\n```\n\n**Traceability**: @brd: BRD.01.01.01',
    'EARS.01.25.002: Fail\n\n```\nIF it fails, THE shop SHALL retry quickly.\n```',
    '| ID | Statement |\n| --- | --- |\n| EARS.01.02.01 | THE shop SHALL scale |\n| EARS.01.02.02 | 99% |',
    'Write `@brd: BRD.NN.TT.SS`.',
  ].join('\n\n'),
  'docs/03_EARS/EARS-01_a.md': '@redirect\n',
  'docs/04_BDD/BDD-01_a.feature':
    '@ears:EARS-01\nFeature: Pay\n  @scenario-id:BDD.01.13.01\n  Scenario: By card\n',
  'docs/CTR/CTR-01_a.md':
    '## Quality Attributes\n\n| p95 | Target |\n| --- | --- |\n| [TODO: 5 ms] | |\n',
  'docs/CTR/CTR-01_a.yaml': 'openapi: 3.1.0\npaths:\n  /a: {get: {responses: {"404": {}}}}\n',
  'docs/SPEC/SPEC-01_a.yaml': 'ctr: [CTR-01]\nnote: see BRD-01 first\n',
  'docs/REQ/REQ-01_a.md': Buffer.from([0, 1, 0, 0, 0, 2]),
};
const read = () => readSpecs({ snapshot: memorySnapshot(FILES) });

test('parts, pairs and stubs give one document each', async () => {
  const { documents } = await read();
  expect(
    documents.map(({ id, files, unreadable }) => `${id} ${files.length} ${unreadable.length}`),
  ).toEqual([
    ...['BRD-01 2 0', 'EARS-01 1 0', 'BDD-01 1 0', 'REQ-01 1 1', 'CTR-01 2 0', 'SPEC-01 1 0'],
  ]);
});

test('control fields, sections and elements are found in the forms that real documents use', async () => {
  const [brd] = (await read()).documents;
  expect(brd).toMatchObject({
    title: 'Shop',
    stage: 'review',
    version: '1.2',
    placeholders: [{ written: 'TBD' }],
  });
  expect(claimedScoreIn(fieldOf(brd, 'PRD-Ready').value)).toBe(92);
  expect(sectionsOf(brd, 'requirements').map(locationOf)).toEqual([
    { file: brd.files[1], line: 9, column: 1 },
  ]);
  expect(brd.elements.map(({ key, form, title }) => `${key} ${form} ${title}`)).toEqual([
    'BRD.01.01.01 heading Pay',
    'BRD.01.06.01 row Cards work',
    'BRD.01.03.01 line Stay in budget',
    'AC-2 line Cash works',
    'BRD.01.32.04 heading Security',
  ]);
  expect(brd.criteria.map(({ written }) => written)).toEqual(['BRD.01.06.01', 'AC-2']);
});

test('the index resolves any spelling, and follows tags both ways', async () => {
  const index = await read();
  const [brd, ears, bdd, , ctr, spec] = index.documents;
  expect(index.resolve('BDD.001.13.001').element.title).toBe('By card');
  expect(index.resolve('BRD.01.01.07')).toBeUndefined();
  expect(index.linksTo(brd).map(({ from, to }) => [from.element.key, to.element.key])).toEqual([
    ['EARS.01.25.01', 'BRD.01.01.01'],
  ]);
  expect([index.downstreamOf(ears), index.upstreamOf(spec)]).toEqual([[bdd], [ctr]]);
  expect(index.requiredTags('REQ')).toEqual(['BRD', 'EARS', 'BDD']);
  expect([index.documentAt(ctr.companion), index.withId('CTR-001')]).toEqual([ctr, [ctr]]);
});

test('scores count what is written, and nothing that a template holds', async () => {
  const index = await read();
  const [brd, ears, , , ctr] = index.documents;
  expect(statementsOf(ears).map(({ pattern }) => pattern)).toEqual([
    'event',
    'unwanted',
    'ubiquitous',
  ]);
  const [[ofBrd], [ofEars], [ofCtr], [ofInvalid]] = await Promise.all([
    ...[brd, ears, ctr].map((document) => scoresOf(document, index)),
    scoresOf(ctr, index, false),
  ]);
  expect([ofBrd, ofEars, ofCtr, ofInvalid].map(({ value }) => value)).toEqual([25, 63, 30, 20]);
  expect(ofEars.breakdown[2].advice).toBe('Give a figure for the limit in EARS.01.25.002.');
  expect(scoreEdits(brd, ofBrd)).toMatchObject([{ file: brd.files[1], edits: [{ text: '25' }] }]);
  expect(claimedScoreIn(formatScore(25))).toBe(25);
});

test.each([
  ['THE shop SHALL log in UTC.', { pattern: 'ubiquitous', system: 'shop', response: 'log in UTC' }],
  [
    'WHEN the cart is paid THE mail service SHALL send it WITHIN 5 s.',
    {
      pattern: 'event',
      conditions: ['WHEN the cart is paid'],
      system: 'mail service',
      constraint: '5 s',
    },
  ],
  ['While it rains, the shop shall not deliver.', { pattern: 'state', modal: 'SHALL NOT' }],
  [
    'If the card fails, then the shop shall say so.',
    { pattern: 'unwanted', conditions: ['If the card fails'], system: 'shop' },
  ],
  ['WHERE gifts are sold, THE shop MAY wrap them.', { pattern: 'optional', modal: 'MAY' }],
  ['WHILE closed, WHEN a cart is paid, THE shop SHALL queue it.', { pattern: 'complex' }],
  ['THE shop SHALL pay and SHALL NOT ship.', { obligations: 2 }],
  ['THE shop SHALL reply WITHIN seconds.', { measurable: false }],
  ['The shop replies.', { obligations: 0, conditions: [] }],
])('%s', (text, expected) => {
  expect(parseEars(text)).toMatchObject(expected);
});

test('a change is sized by its lines, whatever their order and form', () => {
  const before = fingerprintLines('- a\n- b\n\n[c](x.md)\nd\n| Version | 1.0 |');
  expect(
    sizeOfChange(before, fingerprintLines('* b\n* a\n[c](y.md)\ne\n| Version | 1.1 |')),
  ).toEqual({ added: 1, removed: 1, percent: 50 });
  expect([hadLine(before, 'a'), hadLine(before, 'e')]).toEqual([true, false]);
});

test("a drift cache in the fixers' form is read, and written back whole", () => {
  const [file, upstream] = ['d/E/.drift_cache.json', 'd/BRD/BRD-01_a.md'];
  const stored = {
    sync_status: 'merged',
    merge_history: [{ tier: 1 }],
    upstream_state: { '../BRD/BRD-01_a.md': { hash: 'sha256:pending', note: 'kept' } },
  };
  const earlier = parseDriftCache(file, JSON.stringify(stored));
  expect(earlier.upstream).toMatchObject([{ file: upstream, hash: undefined }]);
  const text = 'BRD.01.01.01\n';
  const update = {
    file,
    earlier,
    documentId: 'EARS-01',
    now: 'now',
    append: { merge_history: [{ tier: 2 }] },
  };
  const { data, upstream: records } = parseDriftCache(
    file,
    formatDriftCache({ ...update, upstream: [{ file: upstream, text, bytes: Buffer.from(text) }] }),
  );
  expect(data).toMatchObject({
    schema_version: '1.1',
    sync_status: 'merged',
    merge_history: [{ tier: 1 }, { tier: 2 }],
  });
  expect(Object.values(data.upstream_documents)).toMatchObject([{ note: 'kept' }]);
  expect(records).toMatchObject([
    { size: 13, elements: ['BRD.01.01.01'], hash: expect.any(String) },
  ]);
  for (const bad of ['{', '1', '{"schema_version": 2}'])
    expect(() => parseDriftCache(file, bad)).toThrow(file);
});
