import { parse } from 'yaml';
import { docReview } from '#gates/doc-review';
import { runGateOn } from '#testing';
import { faultsIn, scaffolded } from './testing/scaffolded';

const BRD = {
  'docs/01_BRD/BRD-04_shop/BRD-04_shop.md':
    '# BRD-04: Shop\n\n## Functional Requirements\n\n### BRD.04.01.01: Pay by card\n\n### BRD.04.01.02: Pay by cheque [DEPRECATED]\n',
};

test.each([
  ['order-history', 'order_history', 'Order history'],
  ['Orders: "v2" | a/b [x] <y> *z* #', 'orders_v2_a_b_x_y_z', 'Orders: "v2" | a/b [x] <y> *z* #'],
  ['../../../etc/заказы 注文', 'etc_заказы_注文', '../../../etc/заказы 注文'],
])('a chain called %j is in its place, and passes with low scores', async (name, slug, title) => {
  const brd = await scaffolded({}, 'BRD', { name });
  const ears = await scaffolded(brd.files, 'EARS', { from: ['BRD-01'] });
  const req = await scaffolded(ears.files, 'REQ', { from: ['ears-001'] });
  const ctr = await scaffolded(req.files, 'CTR', { from: [req.file] });
  expect(ctr.file).toBe(`docs/08_CTR/CTR-01_${slug}/CTR-01_${slug}.md`);
  expect([parse(brd.yaml).title, parse(ctr.yaml).info.title]).toEqual([title, title]);
  expect(ctr.text).toContain('- @brd: BRD-01\n- @ears: EARS-01\n- @req: REQ-01\n');
  expect(
    [brd, ears, req, ctr].flatMap(({ scores }) => scores).filter(({ value }) => value > 20),
  ).toEqual([]);
  expect(await faultsIn(ctr.files)).toEqual([]);
  expect((await runGateOn(docReview, ctr.files)).findings).toEqual([]);
});

test('a sectioned platform BRD has a file for each section, and passes', async () => {
  const { files } = await scaffolded({}, 'BRD', {
    name: 'core',
    sectioned: true,
    brdType: 'platform',
  });
  expect(Object.keys(files).filter((file) => /BRD-01\.\d+_/.test(file))).toHaveLength(19);
  expect(files['docs/01_BRD/BRD-01_core/BRD-01.3_project_scope.md']).toContain(
    'Technology Stack Prerequisites',
  );
  expect(await faultsIn(files)).toEqual([]);
});

test.each([
  ['after the highest number', BRD, {}, 'docs/01_BRD/BRD-05_a/'],
  ['in the older plain folders', { 'specs/CTR/CTR-01_b.md': '' }, {}, 'specs/BRD/BRD-01_a/'],
  [
    'in a project, with a number that is free everywhere',
    BRD,
    { projectRoot: 'apps/api' },
    'apps/api/docs/01_BRD/BRD-05_a/',
  ],
])('it goes %s', async (_, files, request, folder) => {
  expect((await scaffolded(files, 'BRD', { name: 'a', ...request })).file.startsWith(folder)).toBe(
    true,
  );
});

test.each([
  ['BRD', { name: '../..' }, 'no letter or digit'],
  ['BRD', {}, 'needs a name'],
  ['BRD', { from: ['../notes.md'] }, 'outside the workspace'],
  ['BRD', { from: ['notes.md'] }, 'neither an ID nor a file'],
  ['BRD', { from: ['BRD-04'] }, 'not upstream'],
  ['EARS', { from: ['BRD-09'] }, 'BRD-09 does not exist'],
  ['EARS', { from: ['BRD.04.01.09'] }, 'does not exist'],
  ['REQ', { from: ['README.md'] }, 'not a spec document'],
  ['REQ', { name: 'a', projectRoot: 'apps/api' }, 'apps/api/docs is a file'],
])('%s with %j is refused', async (layer, request, message) => {
  await expect(
    scaffolded({ ...BRD, 'README.md': '', 'apps/api/docs': '' }, layer, request),
  ).rejects.toThrow(message);
});

test('tags are inherited only where they resolve, and no statement is written', async () => {
  const ears = await scaffolded(BRD, 'EARS', { from: ['BRD-04'] });
  expect(ears.text).toMatch(
    /25\.001: Pay by card\n\n```text\n\[TODO.*\n```\n\n\*\*Traceability\*\*: @brd: BRD.04.01.01\n/,
  );
  expect(ears.text).not.toContain('cheque');
  const req = await scaffolded(
    { ...ears.files, [ears.file]: `${ears.text}\n@prd: PRD-07\n` },
    'REQ',
    { from: ['EARS.01.25.001'] },
  );
  expect(req.text).toContain('- @brd: BRD.04.01.01\n- @ears: EARS.01.25.001\n');
  expect([req.text.includes('PRD-07'), req.notes.join().includes('PRD-07')]).toEqual([false, true]);
});

test("the index and the matrix gain a row, and keep people's edits", async () => {
  const index =
    '# Ours\n\n| Doc | Owner | Status |\n|-|-|-|\n| EARS-01 | Ops | Done |\n\nA note.\n';
  const before = {
    ...BRD,
    'docs/03_EARS/EARS-01_a.md': '',
    'docs/03_EARS/EARS-000_INDEX.md': index,
    'docs/03_EARS/EARS-00_TRACEABILITY_MATRIX.md': 'Later.',
  };
  const { files } = await scaffolded(before, 'EARS', { from: ['BRD-04'] });
  const link = '[EARS-02](EARS-02_shop/EARS-02_shop.md)';
  expect(files['docs/03_EARS/EARS-000_INDEX.md']).toBe(
    index.replace('Done |\n', `Done |\n| ${link} |  | Draft |\n`),
  );
  expect(files['docs/03_EARS/EARS-00_TRACEABILITY_MATRIX.md']).toBe(
    `Later.\n\n| ID | Upstream |\n| --- | --- |\n| ${link} | BRD-04 |\n`,
  );
});

test('a BRD carries over what its references require, and a later edit of them is drift', async () => {
  const source = 'notes/the brief (v2).md';
  const brief = `# Checkout

It is slow today. A receipt must be sent. Must we print it?

The page shall:

- Show the total

## Requirements

- Accept gift cards

| ID | Text |
|-|-|
| FR-2 | Keep the cart |

| Requirement | Value |
|-|-|
| Timeout | 5 s |

## Out of scope

Refunds must wait.
`;
  const { files, text, yaml } = await scaffolded({ [source]: brief }, 'BRD', { from: ['notes'] });
  expect(
    parse(yaml)
      .elements.filter(({ id }) => id.startsWith('BRD.01.01'))
      .map(({ title }) => title),
  ).toEqual([
    ...['A receipt must be sent.', 'The page shall: Show the total', 'Accept gift cards'],
    ...['Keep the cart', 'Timeout: 5 s'],
  ]);
  expect(text).toContain('(../../../notes/the%20brief%20%28v2%29.md#requirements)');
  expect(await faultsIn(files)).toEqual([]);
  expect(await faultsIn({ ...files, [source]: `${brief}More.\n` })).toEqual([
    expect.stringContaining('drift'),
  ]);
});
