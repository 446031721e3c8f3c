import { fixed, testRule } from '../testing/review';

testRule('misspelling', {
  fires: [
    'We recieve it.',
    '| a |\n| - |\n| teh order |',
    'Recieve the order.',
    '[seperate page](#top)',
    'It *occured* once.',
  ],
  silent: [
    '`recieve` <code>recieve</code> {{ recieve }} <!-- recieve -->',
    '```\nrecieve\n```',
    '---\ntitle: recieve\n---',
    'https://example.com/recieve src/recieve recieve.ts on_recieve onRecieve --recieve recieve()',
    'We use Vertica.\n\n| Vertica |\n| - |',
    'O cliente não tem uma conta para pagar.',
    'It was pre-empted.',
    { 'CHANGELOG.md': '- recieve orders' },
    { 'README.md': 'We recieve it.', '.doc-review.yaml': 'custom_dictionary: [Recieve]' },
  ],
});

testRule('doubled-word', {
  fires: [
    'Open the the file.',
    'The the file.',
    '> Open the\n> the file.',
    'A different different way.',
  ],
  silent: [
    'He had had enough.',
    '## Setup\nSetup is short.',
    '- go\n- go',
    'the `the` file',
    'A Span span.',
    'Plan A a day.',
    'on on-call duty',
    'the theory',
  ],
});

testRule('product-name-case', {
  fires: ['On Github.', 'A Typescript-based tool.'],
  silent: ['On GitHub, at Github.com, or with typescript.', '`Github`'],
});

testRule('punctuation', {
  fires: ['It ends.. Then more.', 'One,, two.', 'It ends here.The next starts.'],
  silent: ['Wait... then cd .. and 1..5.', 'Call object.Then with `a , b`.'],
});

testRule('whitespace', {
  fires: ['One \nTwo \n', 'One\n\n\n\n\nTwo', '- a\n  - b\n- c\n\t- d'],
  silent: ['One  \nTwo', '```\na \n\n\n\n\nb\n```', 'One\\ \nTwo', 'No final newline', '`a \nb`'],
});

testRule('unclosed-fence', {
  fires: [
    '```js\na\n',
    '````\na\n```\n',
    '```js\na\n\nText.\n\n```js\nb\n```\n',
    '- a\n  ```\n  b\n- c',
  ],
  silent: [
    '````md\n```js\na\n```\n````',
    '> ```\n> a\n> ```',
    '~~~\n~~~',
    '1. a\n\n   ```\n   b\n   ````',
    '    ```',
  ],
});

testRule('malformed-table', {
  fires: [
    '| a |\n| - |\n| `x|y` |\n| p|q |',
    '| a | b |\n| - | - |\n\n| 1 | 2 |\n\n| 3 | 4 |',
    '| a | b |\n| 1 | 2 |',
  ],
  silent: ['| a | b |\n| - | - |\n| `x\\|y` |\n| 1 | 2 | |', 'Use a | b.', '|x| is the size of x.'],
});

testRule('malformed-markup', {
  fires: [
    '[a] (docs/a.md)',
    '(a)[docs/a.md]',
    '[a](my file.md)',
    'See [a](docs/a.md for more.',
    '[a] (https://example.com)',
  ],
  silent: ['[x] (done)', '#123 is fixed.', 'f(a)[0]', '[a] (`b`)'],
});

testRule('undefined-reference', {
  fires: ['See [Handler][].', 'See [`run`][api].', 'A claim.[^1]'],
  silent: ['grid[row][col] and [a-z][0-9]', '[x][y]', '\\[one][two]'],
});

testRule('malformed-tag', {
  fires: ['@brd: PRD.01.01.01', '@req: req-01'],
  silent: ['@brd: BRD.01.01.01, @prd: PRD-02, @brd: BRD.NN.EE.SS'],
});

const three = '\n\n- a\n- b\n- c\n';
testRule('count-mismatch', {
  fires: [
    `It has the following 4 required fields:${three}`,
    `There are two ways to pay.${three}`,
    `Follow these nine steps:${three}`,
    `## Checks (5 total)${three}`,
    'It has three roles:\n\n| Role | Use |\n| - | - |\n| a | b |\n| c | d |\n| e | f |\n| g | h |',
    '| A | B |\n| - | - |\n| a | b |\n| c | d |\n\nTotal: 4 roles',
  ],
  silent: [
    `It has three parts:${three}`,
    `Pick at least two options:${three}`,
    `Do this within 5 days:${three}`,
    `Two services call it, for these reasons:${three}`,
    `It has five parts, including:${three}`,
    `Phase 2 tasks:${three}`,
    `It has five parts:${three}- and 2 more...`,
    'It has three parts:\n\n- a and b\n- c',
    'Five exceptions:\n\n- the four balance events\n- one more',
    'It has two parts:\n\n- a\n  - x\n  - y\n- b',
  ],
});

testRule('impossible-date', {
  fires: [
    '---\ncreatedAt: 2025-03-01\nupdated: "2025-02-01"\n---',
    '# A\n\n## Document Control\n\n| Item | Value |\n| - | - |\n| **Date Created** | 2025-03-01T10:00 |\n| Last Updated | 1 Feb 2025 |',
    '# A\n\n> **Date:** 2025-02-30',
  ],
  silent: [
    'Created: 2025-03-01\nUpdated: 2025-03-01',
    'Created: 03/01/2025\nUpdated: 02/01/2025',
    'Date: YYYY-MM-DD',
    '# A\n\n## Sample\n\nDate: 2025-02-30',
  ],
});

testRule('invalid-version', {
  fires: [
    'Version: 1,2',
    'Version: 1.0\n\n## Revision history\n\n| Version | Note |\n| - | - |\n| 1.1 | a |',
  ],
  silent: [
    'Version: v2.1.0-rc.1+5',
    'Version: 1.x',
    'Version: 2025-01-01',
    'Version: X.Y.Z',
    'Version: 1.0 (draft)',
  ],
});

const approved = '# A\n\n**Status:** Approved\n\n';
testRule('approved-with-placeholder', {
  fires: [
    `${approved}| a |\n| - |\n| TBD |`,
    `${approved}TODO: limits`,
    '---\nstatus: approved\n---\n\nOwner: [Insert name]',
  ],
  silent: [
    `${approved}No TBD may remain. Write \`TBD\` or "TBD".`,
    `${approved}A TODO list.`,
    'Status: Not approved\n\nTBD',
    'Status: Draft / Approved\n\nTBD',
  ],
});

testRule('stale-marker', {
  fires: ['FIXME: wrong', 'This page is outdated.'],
  silent: [
    '<!-- TODO: later -->',
    'A [TODO] placeholder is reported.',
    'Write "TODO: name".',
    `${approved}TODO: limits`,
  ],
});

const long =
  'The warehouse reserves every item of an order as soon as the provider confirms the charge, and releases them again when the order is cancelled.';
testRule('duplicate-paragraph', {
  fires: [`${long}\n\n${long.replace('cancelled', 'refunded')}`],
  silent: [
    `## A\n\n${long}\n\n## B\n\n${long}`,
    `\`a\` ${long}\n\n\`b\` ${long}`,
    'Short.\n\nShort.',
  ],
});
testRule(
  'duplicate-paragraph',
  { fires: [{ 'a.md': long, 'b.md': long }], silent: [{ 'a.md': long }] },
  { scope: 'deep' },
);

testRule(
  'undefined-acronym',
  {
    fires: ['Ask for an RMA first.', { 'a.md': 'Two RMAs came.', 'b.md': 'One RMA came.' }],
    silent: [
      'The API MUST use JSON.',
      'Follow PEP 8 here.',
      'This is VERY bad, very bad.',
      {
        'a.md': 'An RMA came.',
        'glossary.md': '| Term | Meaning |\n| - | - |\n| RMA | A return |',
      },
    ],
  },
  { scope: 'deep' },
);

testRule('conflicting-definition', {
  fires: [
    'The quality attribute (QA) is checked by QA (Quality Assurance).',
    '## Glossary\n\n- Tenant: a company that pays for an account\n- Tenant: one isolated database schema',
  ],
  silent: [
    'Spec-driven development (SDD), or SDD (Specification Driven Development).',
    { 'a.md': 'A quality attribute (QA).', 'b.md': 'Quality assurance (QA).' },
  ],
});

testRule(
  'inconsistent-name',
  {
    fires: [
      'Use the whitelist.',
      {
        'a.md': 'A basket.',
        'GLOSSARY.md': '| Term | Meaning | Avoid |\n| - | - | - |\n| Cart | Items | basket |',
      },
    ],
    silent: ['Use the allow list, not `whitelist`.', 'Write "email", not "e-mail".'],
  },
  { terms: { 'allow list': ['whitelist'] } },
);

testRule('subjective-qualifier', {
  fires: ['FR-12: The page shall be user-friendly.'],
  silent: ['It must be fast: under 200 ms.', 'A simple example.', 'Avoid "it shall be fast".'],
});

test.each([
  ['We recieve teh the the order , on Github. \n', 'We receive the the order, on GitHub.\n'],
  ['> Open the\n> the file.', '> Open\n> the file.'],
  ['Version: 1..2\n\n@brd: brd_01', 'Version: 1.2\n\n@brd: BRD-01'],
  // A heading's words are its anchor, and a label is the name of its definition.
  ['## We recieve\n\n[recieve]\n\n[recieve]: #we-recieve', undefined],
  ['Do not write "recieve". Log in in the morning.', undefined],
])('fixes only what is beyond doubt: %j', async (before, after) => {
  expect(await fixed(before)).toBe(after ?? before);
});
