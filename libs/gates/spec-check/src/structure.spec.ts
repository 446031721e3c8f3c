import { runGateOn, testRuleExamples } from '#testing';
import { judgeWithBase } from './contracts/testing/judge';
import { specCheck } from './index';
import { BRD, CHAIN, EARS, pathOf, REQ, rulesIn, spec, STATEMENT } from './testing/specs';

testRuleExamples(specCheck, judgeWithBase);

const withReq = (changes) => ({ ...CHAIN, [REQ]: spec('REQ-01', changes) });
const draft = { status: 'Draft' };

test('a complete chain has no finding, and its scores are in the details', async () => {
  const { status, findings, details } = await runGateOn(specCheck, CHAIN);
  expect({ status, findings }).toEqual({ status: 'pass', findings: [] });
  expect(details).toMatchObject({
    headline: '3 documents: 1 BRD, 1 EARS, 1 REQ',
    documents: [
      { scores: [{ value: 100 }] },
      { scores: [{ value: 100 }] },
      { scores: [{ value: 100 }, { value: 96 }] },
    ],
  });
});

test.each([
  [{ history: null }, ['missing-section!']],
  [{ history: null, ...draft }, ['missing-section']],
  [{ history: '[TODO: record]' }, ['unfilled-part!']],
  [{ history: '[TODO: record]', ...draft }, ['unfilled-part']],
  [{ history: '[TODO: record]', status: 'In Review' }, ['unfilled-part!']],
  [{ history: '[TODO: record]', status: 'Deprecated' }, ['unfilled-part']],
  [{ history: '| Version | Change |\n| --- | --- |' }, ['unfilled-part!']],
  [{ history: '<!-- Content here -->' }, ['unfilled-part!']],
  [{ team: '[e.g., Payments]' }, ['unfilled-part!']],
  [{ team: 'TBD' }, ['unfilled-part!']],
  [{ created: 'YYYY-MM-DD' }, ['unfilled-part!']],
  [{ history: 'Leave no TODO comments, and no `[TBD]`. See [TODO list](x.md).' }, []],
  [{ history: '| Field | Format |\n| --- | --- |\n| due | YYYY-MM-DD |' }, []],
  [{ history: '```py\n# TODO: tune\n```' }, []],
  [{ team: null }, ['missing-field!']],
  [{ team: '' }, ['invalid-field!']],
  [{ status: 'Aproved' }, ['invalid-field!']],
  [{ created: '02/01/2026' }, ['invalid-field!']],
  [{ version: 'first' }, ['invalid-field!']],
  [{ 'SPEC-Ready': 'high' }, ['invalid-field!']],
  [
    {
      created: '2026-01-02T10:00:00',
      status: '✅ Approved',
      'SPEC-Ready': '92/100 (Target: >=90)',
    },
    [],
  ],
  [{ 'IMPL-Ready': '✅ 99% (Target: ≥90%)' }, ['overstated-score!']],
  [{ 'IMPL-Ready': '50%' }, ['stale-score']],
  [{ acceptance: 'It works.' }, ['overstated-status!']],
  [{ acceptance: 'It works.', status: 'In Review', 'IMPL-Ready': '80%' }, []],
  [{ functional: '### FR-001: Total\n\nIt adds up.' }, ['legacy-id!']],
  [
    {
      functional:
        'See FR-001 of the brief.\n\n| REQ-01 | This one |\n| --- | --- |\n| REQ-01 | This one |',
    },
    [],
  ],
  [{ functional: '### REQ.01.99.01: Total\n\nIt adds up.' }, ['invalid-element-id!']],
  [{ functional: '### REQ.01.01: Total\n\nIt adds up.' }, ['invalid-element-id!']],
  [{ functional: '### REQ.02.01.01: Total\n\nIt adds up.' }, ['invalid-element-id!']],
  [{ functional: '### REQ.01.01.a3f9: Total\n\nIt adds up.' }, []],
  [
    { functional: '- **REQ.01.01.01 Total**: adds\n- **REQ.01.01.01 Tax**: adds' },
    ['duplicate-id!'],
  ],
  [
    { functional: '| ID | Criterion |\n| --- | --- |\n| REQ.01.06.01 | Another |' },
    ['duplicate-id!'],
  ],
  [{ functional: '| Criterion | Test |\n| --- | --- |\n| REQ.01.06.01 | cart.spec |' }, []],
])('a REQ with %j has %j', async (changes, expected) => {
  expect(await rulesIn(withReq(changes))).toEqual(expected);
});

test.each([
  ['docs/REQ/REQ-01_shop.md', []],
  ['docs/REQ/api/cart/REQ-01_shop.md', []],
  ['docs/07_REQ/cart/REQ-01_shop/REQ-01_shop.md', []],
  ['docs/07_REQ/REQ-01_shop.md', ['misplaced-document!']],
  ['docs/07_REQ/REQ-02_shop/REQ-01_shop.md', ['misplaced-document!']],
  ['docs/03_EARS/REQ-01_shop/REQ-01_shop.md', ['misplaced-document!']],
  ['notes/REQ-01_shop.md', ['misplaced-document']],
  ['docs/07_REQ/REQ-01_cart/REQ-01_shop.md', ['invalid-name']],
  ['docs/REQ/REQ-01-shop.md', ['invalid-name']],
])('a REQ at %s has %j', async (file, expected) => {
  const { [REQ]: text, ...others } = CHAIN;
  expect(await rulesIn({ ...others, [file]: text })).toEqual(expected);
});

test('stubs, reports, indexes and backups raise nothing', async () => {
  const junk = '# REQ-01: Old\n\n@brd: BRD-77 [TODO]\n';
  expect(
    await rulesIn({
      ...CHAIN,
      'docs/07_REQ/REQ-01_shop.md': `@redirect\n${junk}`,
      'docs/07_REQ/REQ-00_index.md': junk,
      'docs/07_REQ/REQ-01_shop/REQ-01.R_review_report_v001.md': junk,
      'docs/07_REQ/.backup_2026-02-08/REQ-01_shop.md': junk,
      'docs/07_REQ/archive/REQ-01_shop.md': junk,
    }),
  ).toEqual([]);
});

test.each([
  [(text) => text.replace(/^---[^]*?---\n\n/, ''), ['invalid-front-matter!']],
  [(text) => text.replace('layer: 7', 'layer: 3'), ['invalid-front-matter!']],
  [(text) => text.replace('tags:', 'title: a: b\ntags:'), ['invalid-front-matter!']],
  [(text) => text.replace('tags:', 'title: *none\ntags:'), ['invalid-front-matter!']],
  [(text) => `\ufeff${text.replaceAll('\n', '\r\n')}`, []],
  [(text) => text.replace(/## \d+\. Data Schemas/, '### 4.2 Data Schema (v2)'), []],
])('edit %# of a REQ', async (edit, expected) => {
  expect(await rulesIn({ ...CHAIN, [REQ]: edit(CHAIN[REQ]) })).toEqual(expected);
});

test('a sectioned BRD is one document, whose parts are counted', async () => {
  const [head, tail] = CHAIN[BRD].split(/(?=## 6\.)/);
  const part = (name: string) => BRD.replace(/_shop\.md$/, `.${name}.md`);
  const sectioned = (count: number, last = '1_core') => ({
    [part('0_index')]: head.replace('layer: 1', `layer: 1\n  section_count: ${count}`),
    [part(last)]: tail,
    [EARS]: CHAIN[EARS],
  });
  expect(await rulesIn(sectioned(1))).toEqual([]);
  expect(await rulesIn(sectioned(2))).toEqual([]);
  expect(await rulesIn(sectioned(3))).toEqual(['section-count!']);
  expect(await rulesIn(sectioned(2, '2_core'))).toEqual(['section-count']);
});

test('a number that two branches took has one finding, which blocks within one docs folder', async () => {
  expect(await rulesIn({ ...CHAIN, [pathOf('REQ-01', 'tax')]: CHAIN[REQ] })).toEqual([
    'duplicate-id!',
  ]);
  expect(await rulesIn({ ...CHAIN, [pathOf('REQ-001', 'tax')]: CHAIN[REQ] })).toEqual([
    'duplicate-id!',
  ]);
  expect(await rulesIn({ ...CHAIN, [pathOf('REQ-01', 'tax', 'web/docs')]: CHAIN[REQ] })).toEqual([
    'duplicate-id',
  ]);
});

test.each([
  ['WHILE a sale runs, THE shop SHALL NOT raise prices.', []],
  ['Where gifts are sold, the shop shall wrap them within the same order.', []],
  ['WHEN a user may pay, THE shop SHALL show "you shall pass".', []],
  ['THE shop SHOULD reply WITHIN @threshold: BRD.01.perf.receipt.p95.', []],
  ['THE shop SHALL fail fast.', []],
  ['THE shop must send a receipt.', ['missing-shall']],
  ['The shop should send a receipt.', ['missing-shall']],
  ['', ['missing-shall']],
  ['WHEN [TODO: trigger], THE shop sends it.', ['unfilled-part']],
  ['WHEN paid SHALL send it.', ['malformed-statement']],
  ['THE shop SHALL send it. THE bank SHALL book it.', ['compound-statement']],
  ['THE shop SHALL reply quickly.', ['unmeasurable-constraint']],
  ['THE shop SHALL reply WITHIN a short time.', ['unmeasurable-constraint']],
  ['THE shop SHALL reply WITHIN @threshold: BRD.01.perf.reply.p95.', ['unresolved-threshold']],
  ['THE shop SHALL reply WITHIN @threshold: PRD.01.perf.reply.p95.', ['unresolved-threshold']],
  ['THE shop SHALL reply WITHIN @threshold: perf.receipt.p95.', []],
  ['THE shop SHALL reply WITHIN @threshold: perf.reply.', ['unresolved-threshold']],
])('the statement "%s" has %j', async (text, expected) => {
  const ears = spec('EARS-01', { status: 'Draft' }).replace(STATEMENT, text);
  const rules = await rulesIn({ ...CHAIN, [EARS]: ears });
  expect(rules.filter((rule) => !rule.endsWith('-score'))).toEqual(expected);
});

test.each([
  ['30s', []],
  ['Soon', ['unmeasurable-constraint']],
])('a statement in a table, with the target %s, has %j', async (target, expected) => {
  const row = `| EARS.01.02.01 | THE shop SHALL recover within timeout | ${target} |`;
  const ears = CHAIN[EARS].replace(
    'Latency stays',
    `| ID | Statement | Target |\n| - | - | - |\n${row}\n\n$&`,
  );
  expect(await rulesIn({ ...CHAIN, [EARS]: ears })).toEqual(expected);
});

test('a low score comes with what would raise it', async () => {
  const { notes } = await runGateOn(specCheck, withReq({ ...draft, schemas: null, history: null }));
  expect(notes).toContain('REQ-01 is 83% SPEC-Ready. Fill in Data Schemas, Change History (+17).');
});

test("a draft's warning has another fingerprint than the error that it becomes", async () => {
  const [[warning], [error]] = await Promise.all(
    ['Draft', 'Approved'].map(
      async (status) => (await runGateOn(specCheck, withReq({ status, team: null }))).findings,
    ),
  );
  expect([warning.rule, error.rule]).toEqual(['spec/missing-field', 'spec/missing-field']);
  expect(warning.fingerprint).not.toBe(error.fingerprint);
});
