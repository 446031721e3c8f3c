import { parse } from 'yaml';
import { Folder } from '#testing';
import { generate } from '../../../testing/generate';
import ci from './generator';

const workspace = (files = {}) =>
  new Folder({ 'nx.json': {}, 'package.json': {}, ...files }).commit();

test.each([
  [{ 'package-lock.json': '' }, 'npm ci', 'npx nx'],
  [
    { 'pnpm-lock.yaml': '' },
    'npm install --global pnpm\npnpm install --frozen-lockfile',
    'pnpm exec nx',
  ],
  [
    { 'package.json': { packageManager: 'pnpm@10.0.0' } },
    'corepack enable\npnpm install --frozen-lockfile',
    'pnpm exec nx',
  ],
  [{ 'yarn.lock': '' }, 'yarn install --frozen-lockfile', 'yarn nx'],
  [{ 'yarn.lock': '__metadata:\n' }, 'corepack enable\nyarn install --immutable', 'yarn nx'],
])('GitHub, with %j', async (files, install, nx) => {
  const folder = workspace(files);
  await generate(folder, ci);
  const { steps } = parse(folder.read('.github/workflows/gates.yml')).jobs.verify;
  expect(steps.flatMap((step) => step.run ?? []).slice(0, 2)).toEqual([
    install,
    `${nx} affected -t verify`,
  ]);
});

test("GitHub gets the history, the user's branch and target, Go, and reports on failure", async () => {
  const folder = workspace({
    'nx.json': { plugins: [{ plugin: 'nx-gates/plugin', options: { verifyTargetName: 'ready' } }] },
    '.gates/config.yaml': 'base: origin/develop',
    '.nvmrc': 'v22.1.0\n',
    'svc/go.mod': '',
  });
  await generate(folder, ci);
  const { on, jobs } = parse(folder.read('.github/workflows/gates.yml'));
  expect(on.push.branches).toEqual(['develop']);
  expect(Object.assign({}, ...jobs.verify.steps.map((step) => step.with))).toMatchObject({
    'fetch-depth': 0,
    'node-version': '22.1.0',
    'go-version-file': 'svc/go.mod',
    'main-branch-name': 'develop',
  });
  expect(jobs.verify.steps.slice(-3)).toMatchObject([
    { run: 'npx nx affected -t ready' },
    { if: '${{ !cancelled() }}' },
    { if: '${{ !cancelled() }}' },
  ]);
});

test("GitLab's script uses the merge request's base, and checks everything when there is none", async () => {
  const folder = workspace().installTool('npx', 'echo "$* from $NX_BASE"');
  await generate(folder, ci, { provider: 'gitlab' });
  const { script, artifacts } = parse(folder.read('.gitlab-ci.yml'))['nx-gates'];
  const [head, zeros] = [folder.git('rev-parse', 'HEAD'), '0'.repeat(40)];
  const run = (env) => folder.run('sh', ['-ec', script[0]], { env }).stdout.trim();
  expect(run({ CI_MERGE_REQUEST_DIFF_BASE_SHA: head, CI_COMMIT_BEFORE_SHA: zeros })).toBe(
    `nx affected -t verify from ${head}`,
  );
  expect(run({ CI_COMMIT_BEFORE_SHA: zeros })).toMatch(/^nx run-many -t verify/);
  expect(artifacts).toMatchObject({
    when: 'always',
    reports: { codequality: 'gates-report/code-quality.json' },
  });
});

test.each(['', 'include: other.yml\n', 'include:\n  - other.yml\n'])(
  'an existing GitLab pipeline with %j is added to, once',
  async (include) => {
    const folder = workspace({ '.gitlab-ci.yml': `# Ours.\n${include}build:\n  script: [make]\n` });
    await generate(folder, ci);
    folder.write({ '.gitlab/nx-gates.yml': 'edited' });
    expect(await generate(folder, ci)).toContain('left as it is');
    expect(folder.read('.gitlab/nx-gates.yml')).toBe('edited');
    expect(folder.read('.gitlab-ci.yml')).toContain('# Ours.');
    expect(parse(folder.read('.gitlab-ci.yml'))).toEqual({
      build: { script: ['make'] },
      include: [...(include ? ['other.yml'] : []), { local: '.gitlab/nx-gates.yml' }],
    });
  },
);
