import { createReport } from '#core';
import { trace } from '#workflow/trace';
import { memoryWorkspace } from '#testing';
import { requirement } from '../../../readers/criteria/testing/documents';
import { render, renderTrace } from '../index';

const HOSTILE = '<img src=x> "]; | \x1b[2J';
const [[REQ, TEXT]] = Object.entries(
  requirement('01', 'Approved', 'REQ.01.06.01: `' + HOSTILE + '`', 'REQ.01.06.02: Removes'),
);
const workspace = memoryWorkspace({
  'docs/01_BRD/BRD-01_shop/BRD-01_shop.md': '# BRD-01: Shop\n',
  'docs/03_EARS/EARS-01_cart/EARS-01_cart.md': '# EARS-01: Cart\n\n@brd: BRD-01\n',
  [REQ]: `${TEXT}\n## Traceability\n\n@brd: BRD-01\n@ears: EARS-01\n`,
  'cart.ts': '// @req: REQ-01\n',
  'cart.test.ts': "test('REQ.01.06.01 adds', f);\n",
});
const tests = [{ file: 'cart.test.ts', line: 1, title: 'REQ.01.06.01 adds', status: 'passed' }];
const results = [{ details: { criteria: [{ id: 'REQ.01.06.01', tests }] } }];

test('the terminal shows the chain, each criterion with its test, and the gaps', async () => {
  const text = await renderTrace('terminal', await trace(workspace, { results }));
  expect(text).toMatch(/BRD-01 +EARS-01 +REQ-01 +cart\.ts +cart\.test\.ts +1\/2/);
  expect(text).toMatch(
    /COVERED +REQ\.01\.06\.01 .* adds cart\.test\.ts:1\n +UNTESTED +REQ\.01\.06\.02/,
  );
  expect(text).toMatch(
    /No test claims REQ\.01\.06\.02\.\n\n3 documents · 1 of 2 criteria covered · 1 gap\n$/,
  );
});

test.each([
  ['terminal', '\x1b'],
  ['markdown', ' <img'],
  ['html', '<img'],
  ['mermaid', '"];'],
])("in %s, a document's text stays text", async (format, raw) => {
  const text = await renderTrace(
    format,
    await trace(workspace, { results, subject: 'REQ.01.06.01' }),
  );
  expect([text.includes('BRD-01'), text.includes('REQ.01.06.02'), text.includes(raw)]).toEqual([
    true,
    false,
    false,
  ]);
});

test('a diagram leaves out the links that a longer path implies', async () => {
  const diagram = await renderTrace('mermaid', await trace(workspace, { results }));
  const labels = Object.fromEntries(
    Array.from(diagram.matchAll(/(n\d+)\["([^<"]+)/g), ([, name, label]) => [name, label]),
  );
  const arrows = Array.from(
    diagram.matchAll(/(n\d+) --> (n\d+)/g),
    ([, from, to]) => `${labels[from]} ${labels[to]}`,
  );
  expect(arrows.sort()).toEqual([
    ...['BRD-01 EARS-01', 'EARS-01 REQ-01', 'REQ-01 REQ.01.06.01', 'REQ-01 REQ.01.06.02'],
    ...['REQ-01 cart.ts', 'REQ.01.06.01 cart.test.ts:1'],
  ]);
});

test.each(['terminal', 'markdown', 'html'])(
  '%s shows uncovered lines and the matrix of a result',
  async (format) => {
    const traced = await trace(workspace, { results });
    const gaps = [
      {
        file: 'cart.ts',
        covered: 1,
        total: 4,
        uncovered: [
          [2, 3],
          [9, 9],
        ],
      },
    ];
    const details = { coverage: { gaps }, criteria: traced.criteria };
    const report = createReport([
      { gate: 'test-coverage', project: 'shop', status: 'fail', findings: [], details },
    ]);
    const text = await render(format, report, { colour: false, quiet: false, trace: traced });
    expect(text).toMatch(/25% \(1\/4\)[^]*2-3, 9[^]*UNTESTED/);
    expect(text.includes('From requirements to tests')).toBe(format === 'html');
  },
);
