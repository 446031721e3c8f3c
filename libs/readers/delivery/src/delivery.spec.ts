import {
  isComposeFile,
  isDockerfile,
  isPipelineFile,
  isSettingsFile,
  readDockerfile,
  readPipeline,
  readSettings,
} from './index';

test('the shipped image is the last stage and those below it, with its arguments filled in', async () => {
  const { stages, shipped } = await readDockerfile(
    'Dockerfile',
    'ARG TAG=20\nFROM --platform=x node:${TAG} AS Base\nFROM golang AS build\nFROM base\nRUN a \\\n# why\n  b $TAG ${PORT:-80} $HOME\n',
  );
  expect([stages.length, shipped.map(({ image }) => image)]).toEqual([3, ['node:20', 'base']]);
  expect(shipped[1].instructions).toEqual([
    { keyword: 'RUN', text: expect.stringMatching(/^a +b 20 80 \$HOME$/), line: 5 },
  ]);
});

test.each([
  [
    '.github/workflows/a.yml',
    'on: [push]\njobs:\n  a:\n    steps:\n      - uses: x/y@v1\n      - run: make\n',
    ['action x/y@v1', 'script make'],
    true,
  ],
  ['.github/workflows/a.yml', 'on:\n  push:\n    tags: [v1]\n', [], false],
  ['.circleci/config.yml', 'workflows:\n  a:\n    jobs: [node/test]\n', ['action node/test'], true],
  ['.travis.yml', 'language: go\n', ['script go test ./...'], true],
  ['Jenkinsfile', "// sh 'old'\nsh 'make test'\n", ['script make test'], true],
])('the steps of %s', async (path, text, steps, runsOnChanges) => {
  const pipeline = await readPipeline(path, text);
  expect([isPipelineFile(path), pipeline.runsOnChanges]).toEqual([true, runsOnChanges]);
  expect(pipeline.steps.map((step) => `${step.kind} ${step.text}`)).toEqual(steps);
});

test.each([
  ['.env', '# A=0\nexport KEY="a b"\n', 2],
  ['compose.yaml', 'api:\n  environment:\n    - KEY=a b\n', 3],
  ['pod.yaml', '---\nenv:\n  - name: KEY\n    value: a b\n', 4],
])('a setting in %s', async (path, text, line) => {
  expect((await readSettings(path, text)).at(-1)).toMatchObject({ key: 'KEY', value: 'a b', line });
});

test.each([
  [isDockerfile, 'api/Dockerfile.prod', 'Dockerfile.md'],
  [isComposeFile, 'docker-compose.dev.yml', 'decompose.yml'],
  [isSettingsFile, 'api/.env.local', '.env.ts'],
])('%p', (matches, yes, no) => {
  expect([matches(yes), matches(no)]).toEqual([true, false]);
});
