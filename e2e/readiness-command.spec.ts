import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import which from 'which';
import { tsService } from '#rules';
import { describeWith, Folder } from '#testing';

const TOKEN = `ghp_${['k3Vq9xT7', 'mB2pZ8wR', '4nY6cJ5h', 'D1sF0gLa', 'E7uW'].join('')}`;
const CHECK = ['check', '--gate', 'production-readiness'];

/** A service that has just mended its CORS, beside the report from before. */
function mended() {
  const folder = new Folder(tsService("app.use(cors());\napp.get('/health', probe);"));
  folder.gates(...CHECK, '--json', '--output', '../before.json');
  return folder.write(tsService("app.get('/health', probe);"));
}

test('the hook blocks a staged secret, and nothing else of the audit', () => {
  const repository = new Folder({ 'README.md': '# Shop\n' })
    .commit()
    .write(tsService('app.use(cors());'));
  repository.git('add', '--all');
  expect(
    repository.write({ 'src/key.ts': `use('${TOKEN}');\n` }).gates('hook', 'pre-commit').status,
  ).toBe(0);
  repository.git('add', '--all');
  const { status, output } = repository.gates('hook', 'pre-commit');
  expect([status, output.includes('src/key.ts:1'), output.includes(TOKEN)]).toEqual([
    1,
    true,
    false,
  ]);
});

test("a secret is masked in other gates' findings, in a failing check's output and in its log", () => {
  const folder = new Folder({
    'README.md': `# Shop\n\nUse ${TOKEN} as [the guide](gone.md) says.\n`,
    'package.json': { name: 'app', scripts: { test: 'node index.js' } },
    'index.js': `console.log('signing in with ${TOKEN}');\nprocess.exit(1);\n`,
  });
  const report = folder.report('check', '--gate', 'doc-review,verify-code');
  const { log, output } = report.results
    .flatMap(({ details }) => details.checks ?? [])
    .find(({ status }) => status === 'fail');
  const link = report.findings.find(({ rule }) => rule === 'docs/broken-link');
  const logged = fs.readFileSync(log, 'utf8');
  expect([link.source, output.join(), logged]).toEqual([
    expect.stringContaining('the guide'),
    expect.stringContaining('signing in with'),
    expect.stringContaining('signing in with'),
  ]);
  expect(JSON.stringify(report) + logged).not.toContain(TOKEN);
});

test('a baseline stops a finding from blocking, and does not raise the score', () => {
  const repository = new Folder(tsService(`app.use(cors());\nuse('${TOKEN}');`)).commit();
  const before = repository.report(...CHECK);
  expect(repository.gates('baseline').output).not.toContain(TOKEN);
  const after = repository.report(...CHECK);
  expect([before.status, after.status]).toEqual([1, 0]);
  expect(after.results[0].details).toEqual(before.results[0].details);
});

test('the Markdown audit has the evidence, the roadmap and the change', () => {
  const folder = mended();
  const { stdout } = folder.gates(...CHECK, '--format', 'markdown', '--compare', '../before.json');
  for (const part of [
    '| 12 | Health checks | 10 | It has a health endpoint (src/main.ts:4). |',
    '### Vetoes',
    '### Phase 1: Before any deployment',
    '### For a person to judge',
    '- CORS: from 8.5 to 10.',
    '- Gone: readiness/open-cors.',
  ])
    expect(stdout).toContain(part);
  expect(folder.gates(...CHECK, '--compare', 'src/main.ts')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--format json'),
  });
});

describeWith('chromium')('the dashboard, in Chromium', () => {
  test('it shows the score, five categories, 44 dimensions, four phases and the change', async () => {
    const folder = mended();
    folder.gates(
      ...CHECK,
      '--format',
      'html',
      '--output',
      '../audit.html',
      '--compare',
      '../before.json',
    );
    const browser = await chromium.launch({ executablePath: which.sync('chromium') });
    try {
      const page = await browser.newPage({ offline: true });
      await page.goto(pathToFileURL(folder.outside('audit.html')).href);
      const shown = (selector) => page.locator(`${selector}:visible`).allInnerTexts();
      expect(await shown('.score strong')).toEqual([
        `${folder.report(...CHECK).results[0].details.audit.percent}%`,
      ]);
      expect(
        (await Promise.all(['.category', '.heat li', '.roadmap h4'].map(shown))).map(
          ({ length }) => length,
        ),
      ).toEqual([5, 44, 4]);
      expect(await shown('.audit li')).toContain('CORS: from 8.5 to 10.');
    } finally {
      await browser.close();
    }
  });
});
