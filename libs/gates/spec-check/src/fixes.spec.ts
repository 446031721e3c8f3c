import { fixInMemory } from '#testing';
import { specCheck } from './index';
import { BRD, cacheFor, CHAIN, EARS, pathOf, REQ, spec } from './testing/specs';

const fix = (files, acceptDrift = false) =>
  fixInMemory(specCheck, files, { fixing: { acceptDrift } });
const rulesOf = ({ left }) => left.map(({ rule }) => rule);

test('a document moves into its folder with its reports, and every link follows', async () => {
  const { [REQ]: text, ...others } = CHAIN;
  const { files, left } = await fix({
    ...others,
    'docs/07_REQ/REQ-01_shop.md': `${text}\n[BRD](../01_BRD/BRD-01_shop/BRD-01_shop.md#brd-01-shop)\n`,
    'docs/07_REQ/REQ-01.R_review_report_v001.md': '[It](REQ-01_shop.md)\n',
    'README.md': '[It](docs/07_REQ/REQ-01_shop.md)\n',
  });
  expect(left).toEqual([]);
  expect(files).toEqual({
    ...others,
    [REQ]: `${text}\n[BRD](../../01_BRD/BRD-01_shop/BRD-01_shop.md#brd-01-shop)\n`,
    'docs/07_REQ/REQ-01_shop/REQ-01.R_review_report_v001.md': '[It](REQ-01_shop.md)\n',
    'README.md': `[It](${REQ})\n`,
  });
});

test('legacy IDs are converted with their uses and anchors, and those of another document are kept apart', async () => {
  const brd = (...ids: string[]) =>
    spec('BRD-01', {
      stories: `### ${ids[0]}: Gift wrap\n\nIt extends ${ids[1]}, ${ids[0]} and not FR-010.\n\n### ${ids[1]}: Cards\n\nFor gifts.`,
    });
  const req = (own: string, uses: string) =>
    spec('REQ-01', { functional: `- **${own}** totals it.\n\n${uses}` });
  const link = (anchor: string) =>
    `[wrap](../../01_BRD/BRD-01_shop/BRD-01_shop.md#${anchor}-gift-wrap)`;
  const { files, left } = await fix({
    ...CHAIN,
    [BRD]: brd('FR-001', 'FR-007'),
    [REQ]: req(
      'FR-001',
      `FR-001 serves BRD-01:FR-001, FR-007 and ${link('fr-001')}.\n\n@brd: FR-001`,
    ),
  });
  expect(left).toEqual([]);
  // BRD.01.01.01 is taken, so FR-001 gets the next free number.
  expect(files[BRD]).toBe(brd('BRD.01.01.03', 'BRD.01.01.07'));
  expect(files[REQ]).toBe(
    req(
      'REQ.01.01.01',
      `REQ.01.01.01 serves BRD.01.01.03, BRD.01.01.07 and ${link('brd010103')}.\n\n@brd: BRD.01.01.03`,
    ),
  );
});

test('a legacy ID in a URL or a file name stays, and a range is converted whole', async () => {
  const kept = 'See https://tickets.test/?key=FR-002 and FR-002.csv.';
  const text = `# BRD-01: Shop\n\n### FR-001: Pay\n\n### FR-002: Refund\n\n${kept} Both FR-001..FR-002.\n`;
  const { files } = await fix({ [BRD]: text });
  expect(files[BRD]).toContain(`${kept} Both BRD.01.01.01..BRD.01.01.02.`);
});

test('a control table with no heading is completed, and not repeated', async () => {
  const table = '| Item | Details |\n| --- | --- |\n| Status | Draft |\n| Version | 0.1.0 |';
  const { files } = await fix({
    [BRD]: `# BRD-01: Shop\n\n${table}\n\n## Introduction\n\nA shop.\n`,
  });
  expect(files[BRD]).toContain(`## Document Control\n\n${table}\n| **`);
  expect(files[BRD].match(/\| \W*Status/g)).toHaveLength(1);
});

test('TODO as the name of a state is no placeholder', async () => {
  const states = '\n| State | Meaning |\n|-|-|\n| TODO | Not begun |\n| DONE | Finished |\n';
  const unfilled = async (text) =>
    rulesOf(await fix({ ...CHAIN, [REQ]: CHAIN[REQ] + text })).includes('spec/unfilled-part');
  expect([await unfilled(states), await unfilled(states.replace('DONE', 'Paid'))]).toEqual([
    false,
    true,
  ]);
});

test('a retired code and a mistyped tag are corrected', async () => {
  const chain = (id: string, tag: string) => ({
    ...CHAIN,
    [BRD]: spec('BRD-01', { costs: `| ID | Benefit |\n| --- | --- |\n| ${id} | Fewer calls |` }),
    [EARS]: spec('EARS-01', { traceability: `@brd: ${tag}, ${id}` }),
  });
  expect(await fix(chain('BRD.01.25.01', 'BRD_01'))).toMatchObject({
    files: chain('BRD.01.33.01', 'BRD-01'),
    left: [],
  });
});

test('a bare BRD gets its front matter, fields, sections and topics, and keeps its text and status', async () => {
  const text =
    '# BRD-01: Shop "2"\n\nStatus: Deprecated\n\n## 1. Stakeholders\n\nSales.\n\n## 2. Glossary\n\nNone.';
  const outcome = await fix({ [BRD]: text });
  const lines = outcome.files[BRD].split('\n');
  expect(lines.filter((line) => line && text.split('\n').includes(line))).toEqual(
    text.split('\n').filter(Boolean),
  );
  expect(lines).toEqual(
    expect.arrayContaining([
      '| **Status** | Deprecated |',
      '#### BRD.01.32.07: Technology Selection',
    ]),
  );
  expect(lines.indexOf('## Project Scope')).toBeLessThan(lines.indexOf('## 1. Stakeholders'));
  expect(rulesOf(outcome)).toEqual(['spec/unfilled-part']);
  expect((await fix(outcome.files)).fixed).toEqual([]);
});

test('a score is rewritten wherever it stands, in the form that it has', async () => {
  const req = (cell: string, number: number) =>
    spec('REQ-01', {
      status: 'Draft',
      schemas: '[TODO]',
      history: '[TODO]',
      'IMPL-Ready': '86%',
      'SPEC-Ready': cell,
      team: null,
    }).replace('layer: 7', `layer: 7\n  spec_ready_score: ${number}`);
  const { files } = await fix({ ...CHAIN, [REQ]: req('✅ 95/100 (Target: 90)', 95) });
  expect(files[REQ]).toBe(
    req('83/100 (Target: 90)', 83).replace(
      'Version** | Sales |',
      '$&\n| **Assigned Team** | [TODO: assigned team] |',
    ),
  );
});

describe('--accept-drift', () => {
  const notes = (lines: number) =>
    Array.from({ length: lines }, (_, at) => `\nNote ${at}.\n`).join('');
  const upstreamOfReq = { [BRD]: CHAIN[BRD], [EARS]: CHAIN[EARS] };
  const reviewed = {
    ...CHAIN,
    ...cacheFor(EARS, { [BRD]: CHAIN[BRD] }),
    ...cacheFor(REQ, upstreamOfReq),
  };
  const archived = (files) =>
    Object.keys(files).filter((file) => file.includes('REQ-01_shop/.archive/v1.0.0/'));

  test('is needed: without it nothing is recorded', async () => {
    const files = { ...reviewed, [BRD]: CHAIN[BRD] + notes(2) };
    expect((await fix(files)).files).toEqual(files);
  });

  test.each([
    [2, '1.0.1', 0],
    [8, '1.1.0', 0],
    [30, '2.0.0', 2],
  ])('%d new lines give version %s', async (lines, version, archives) => {
    const { files, left } = await fix({ ...reviewed, [BRD]: CHAIN[BRD] + notes(lines) }, true);
    expect(left).toEqual([]);
    expect(files[REQ]).toContain(`| **Version** | ${version} |`);
    expect(files[REQ]).toMatch(
      new RegExp(
        `First version \\|\\n\\| ${version} \\| [\\d-]{10} \\| Accepted a change of [\\d.]+% in BRD-01 \\|`,
      ),
    );
    expect(archived(files)).toHaveLength(archives);
    if (archives) expect(files[archived(files)[1]]).toBe(CHAIN[REQ]);
    expect((await fix(files, true)).files).toEqual(files);
  });

  test('marks what lost its source as deprecated, down the chain, and deletes nothing', async () => {
    const req = spec('REQ-01', {
      functional: '- **REQ.01.01.01** refunds it. @ears: EARS.01.25.201',
    });
    const brd = CHAIN[BRD].replace(/### BRD\.01\.01\.02[^#]*/, '');
    const { files, left } = await fix({ ...reviewed, [REQ]: req, [BRD]: brd }, true);
    expect(files[EARS]).toContain('### EARS.01.25.201: Refund [DEPRECATED]\n\nIF a parcel is lost');
    expect(files[EARS]).toContain('### EARS.01.25.001: Receipt\n');
    expect(files[REQ]).toContain('- **REQ.01.01.01** [DEPRECATED] refunds it.');
    expect(rulesOf({ left })).not.toContain('spec/dangling-tag');
  });

  test('marks a requirement that its reference no longer states', async () => {
    const [brief, sentence] = ['docs/00_REF/brief.md', 'The shop must wrap gifts.'];
    const brd = spec('BRD-01', {
      stories: `### BRD.01.09.01: Gifts\n\n${sentence}\n\n@ref: [Brief](../../00_REF/brief.md)`,
    });
    const before = { [BRD]: brd, ...cacheFor(BRD, { [brief]: `- ${sentence}\n` }) };
    expect((await fix({ ...before, [brief]: 'Nothing.\n' }, true)).files[BRD]).toContain(
      'Gifts [DEPRECATED]',
    );
    expect(
      (await fix({ ...before, [brief]: '- The shop must wrap all gifts.\n' }, true)).files[BRD],
    ).not.toContain('DEPRECATED');
  });

  test('starts a record with no new version, and keeps the keys of other tools', async () => {
    const cache = pathOf('REQ-01').replace(/[^/]+$/, '.drift_cache.json');
    const theirs = {
      schema_version: '1.0',
      reviewer_version: '2.1',
      review_history: [{ score: 90 }],
    };
    const upstream_documents = {
      '../../01_BRD/BRD-01_shop/BRD-01_shop.md': {
        hash: 'sha256:pending',
        sections_tracked: ['#a'],
      },
    };
    const { files, left } = await fix(
      { ...CHAIN, [cache]: JSON.stringify({ ...theirs, upstream_documents }) },
      true,
    );
    expect({ files, left }).toMatchObject({ files: CHAIN, left: [] });
    const written = JSON.parse(files[cache]);
    expect(written).toMatchObject(theirs);
    expect(Object.values(written.upstream_documents)).toMatchObject([
      { hash: expect.stringMatching(/^sha256:[\da-f]{64}$/), sections_tracked: ['#a'] },
      { version: '1.0.0' },
    ]);
    expect(Object.keys(files)).toHaveLength(5);
  });
});

test('the sections that an approved document lacks are reported one by one, and added once', async () => {
  const { fixed, files } = await fix({
    ...CHAIN,
    [BRD]: spec('BRD-01', { support: null, costs: null }),
  });
  expect(fixed.map(({ rule }) => rule)).toEqual(['spec/missing-section', 'spec/missing-section']);
  expect(files[BRD].match(/^## \D.*/gm)).toEqual([
    '## Support and Maintenance',
    '## Cost-Benefit Analysis',
  ]);
});
