import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import which from 'which';
import { describeWith, Folder, lastRun, nxWorkspace } from '#testing';

const UNSAFE =
  "export const find = (req) => db.query(`SELECT id FROM orders WHERE id = '${req.params.id}'`);\n";

/** A change with a fault that two gates know, and one that only a configured reviewer sees. */
function changed(): Folder {
  const finding = {
    file: 'orders.js',
    line: 2,
    severity: 'high',
    message: 'The fee is <b>lost</b>.',
  };
  return new Folder({
    '.gates/config.yaml':
      'gates: { code-review: { enabled: true, reviewers: { business-logic: { command: cat answer.json } } } }',
    'answer.json': { findings: [finding] },
    'orders.js': '// Orders.\nexport const total = goods + fee;\n',
  })
    .commit()
    .write({ 'orders.js': `// Orders.\nexport const total = goods;\n${UNSAFE}` });
}
const CHECK = ['check', '--gate=production-readiness,code-review'];

test('a fault that the audit also knows is reported once, and fails both gates', () => {
  const { results, findings } = changed().report(...CHECK);
  expect(findings.filter(({ blocking }) => blocking).map(({ rule }) => rule)).toEqual([
    'review/reviewer-finding',
    'review/sql-interpolation',
  ]);
  expect(results[0]).toMatchObject({
    status: 'fail',
    notes: [expect.stringContaining('code-review')],
  });
});

test('through Nx, a new caller in another project does not leave a cached pass standing', () => {
  const workspace = nxWorkspace({
    '.gates/config.yaml': 'gates: { code-review: { enabled: true } }',
    'lib/project.json': { name: 'lib' },
    'lib/index.js': 'export const total = 1;\nexport const fee = 2;\n',
    'app/project.json': { name: 'app' },
  });
  const after = (files) => {
    workspace.write(files).nx('run', 'lib:code-review');
    return lastRun(workspace)['lib:code-review'];
  };
  expect(after({ 'lib/index.js': 'export const total = 1;\n' })).toBe('passed');
  expect(after({})).toBe('cached');
  expect(after({ 'app/a.js': "import { fee } from '../lib';\n" })).toBe('failed');
});

describeWith('chromium')('in Chromium', () => {
  test("the report shows each reviewer's verdict, and findings beside their diff", async () => {
    const folder = changed();
    folder.gates(...CHECK, '--format=html', '--output=../report.html');
    const browser = await chromium.launch({ executablePath: which.sync('chromium') });
    try {
      const page = await browser.newPage({ offline: true });
      await page.goto(pathToFileURL(folder.outside('report.html')).href);
      const review = page.locator('[data-gate=code-review]');
      const verdicts = (await review.locator('.checks tr').allInnerTexts()).join('\n');
      expect(verdicts).toMatch(
        /^code\s+PASS[^]*security\s+FAIL[^]*multi-tenant\s+SKIP[^]*business-logic\s+FAIL/,
      );
      const card = review.locator('.finding', { hasText: 'The fee is <b>lost</b>.' });
      expect(await card.locator('.diff .fail').innerText()).toContain(
        '- export const total = goods + fee;',
      );
      expect(await card.locator('.diff [aria-current]').innerText()).toContain(
        '+ export const total = goods;',
      );
    } finally {
      await browser.close();
    }
  });
});
