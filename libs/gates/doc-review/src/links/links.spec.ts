import fs from 'node:fs';
import path from 'node:path';
import { findingsOf, fixed, review, testRule } from '../testing/review';

// Model-labelled trees, checked against cmark-gfm and github-slugger.
const TREES = fs
  .readFileSync(path.join(__dirname, '../testing/links.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(TREES)('$id: $note', async ({ files, expect: wanted }) => {
  const { findings } = await review(files, { scope: 'quick' });
  expect(
    findings.map(({ file, line, rule }) => ({
      file,
      line,
      kind: rule.replace('docs/broken-', ''),
    })),
  ).toEqual(wanted);
});

const guide = {
  'docs/guide.md': '# Guide\n\n## Install\n',
  'docs/README.md': '# Docs\n',
  'a.ts': '1\n2\n',
};
const readme = (text: string) => ({ ...guide, 'README.md': text });
const onSite = (text: string) => ({ ...guide, 'mkdocs.yml': '', 'docs/page.md': text });

testRule('broken-link', {
  fires: [
    ...[
      '[a](docs/guide)',
      '[a](docs\\guide.md)',
      '[a](../outside.md)',
      '[a](www.example.com)',
      '[![a](gone.png)](docs/guide.md)',
      '![a][b]\n\n[B]: <gone file.png>',
      '> - [a](gone.md?raw=true)',
      '> <img alt="a"\n>   src="gone.png">',
      '<picture><source srcset="a.ts 1x, gone.png 2x"></picture>',
      '<IMG SRC=gone.png>',
      '<details>\n\n[a](gone.md)\n\n</details>',
      'Note.[^1]\n\n[^1]: See [a](gone.md).',
      '## [a](gone.md)',
      'From $5 [a](gone.md) to $6.',
      '[a](100%.md)',
    ].map(readme),
    onSite('[a](gone.md)'),
    { 'page.mdx': "import A from './a';\n\n<A>\n    [a](gone.md)\n</A>\n" },
  ],
  silent: [
    ...[
      '[a](https://example.com/x) [b](mailto:a@example.com) [c](//example.com/x) [d]()',
      '[a](../../issues) [b](.) [c](/) [d](docs/../a.ts?raw=1) [e](docs//guide.md)',
      '[a]({{site.url}}/x) [b](${base}/x.md) [c](PRD-NN.md) [d](yyyymmdd-xxx.md)',
      '    [a](gone.md)',
      '\\[a](gone.md)',
      '<div>\n[a](gone.md)\n</div>',
      '<img data-src="gone.png" alt=" src=gone.png">',
      '[a][b]\n\n[b]: a.ts\n[b]: gone.md',
    ].map(readme),
    onSite('[a](guide) [b](/api/) [c](../guide/) [d](guide.html) ![e](/img/logo.png)'),
    { '.github/pull_request_template.md': '[a](../blob/main/CONTRIBUTING.md)' },
    { 'src/posts/news.md': '---\ntitle: News\n---\n\n![a](/images/a.png)' },
    { 'page.md': '---\nsidebar_position: 2\n---\n\n[a](intro)' },
  ],
});

testRule('broken-anchor', {
  fires: [
    ...[
      '[a](docs#setup)',
      '[a](docs/guide.md#L2)',
      '[a](a.ts#L3)',
      '[a](docs/guide.md#Install)',
      '```\n# One\n```\n\n[a](#one)',
      '<!-- <a id="x"> -->\n\n[a](#x)',
    ].map(readme),
    onSite('[a](guide#setup)'),
  ],
  silent: [
    ...[
      '[a](docs/#docs) [b](docs#readme) [c](docs/guide.md?plain=1#L2) [d](a.ts#L1-L2)',
      '[a](docs/guide.md#user-content-install) [b](docs/guide.md#:~:text=x)',
      '<h2>Big <b>news</b></h2>\n\n## Big news\n\n[a](#big-news) [b](#big-news-1)',
      '## A\n\n## A\n\n## A 1\n\n[a](#a-1-1)',
      '## Build ![ok](a.ts)\n\n## [Link](a.ts) *and* snake_case\n\n[a](#build-) [b](#link-and-snake_case)',
      '> ## Quoted\n\n- ## Listed\n\n[a](#quoted) [b](#listed)',
      'Note.[^n] [a](#user-content-fn-n)\n\n[^n]: Text.',
    ].map(readme),
    onSite('## Setup {#begin}\n\n## A & B\n\n[a](#begin) [b](#a-b) [c](guide.html#install)'),
    { 'page.mdx': '## Setup {#begin}\n\n[a](#begin)' },
    { 'page.mdx': '<Tab id="linux">Text</Tab>\n\n[a](#linux)' },
  ],
});

test.each([
  ['[a](Docs/Guide.md#install)', '[a](docs/guide.md#install)'],
  ['[a](./docs/guide "Docs/guide")', '[a](./docs/guide.md "Docs/guide")'],
  ['[../a.ts](../a.ts)', '[../a.ts](a.ts)'],
  ['<a href="/A.ts">a</a>', '<a href="/a.ts">a</a>'],
  ['## 4.1 Limits\n\n[a][b]\n\n[b]: #4.1-Limits', '## 4.1 Limits\n\n[a][b]\n\n[b]: #41-limits'],
  ['[a](docs/gide.md) [b](docs/guide.md#instal)', '[a](docs/gide.md) [b](docs/guide.md#instal)'],
  ['## Step 11\n\n[a](#step-1-1)', '## Step 11\n\n[a](#step-1-1)'],
])('fixes only a link with one reading: %j', async (before, after) => {
  expect(await fixed(readme(before))).toBe(after);
});

test('suggests the nearest file or heading', async () => {
  const { findings } = await review(
    readme('[a](docs/gide.md) [b](docs/guide.md#instal) [c](guide.md)'),
  );
  expect(findings.map(({ remedy }) => remedy)).toEqual([
    'Did you mean "docs/guide.md"?',
    'Did you mean "#install"?',
    'Did you mean "docs/guide.md"?',
  ]);
});

test('what still works on GitHub, or cannot be followed, does not block', async () => {
  const found = await review(
    readme('[a](docs/guide.md#Install) [b](a.ts#L9)\n\n[unused]: gone.md'),
  );
  expect(found.findings.map(({ blocking }) => blocking)).toEqual([false, false, false]);
  expect(await findingsOf('broken-anchor', onSite('[a](#gone)'))).toMatchObject([
    { blocking: false },
  ]);
});
