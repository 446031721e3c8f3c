import { goService, tsService } from '#rules';
import { audit, auditAll } from './testing/audit';

const SCRIPTS = {
  'package.json': '{ "scripts": { "lint": "eslint .", "test": "vitest run", "build": "tsc" } }',
};
const workflow = (job) => ({
  '.github/workflows/ci.yml': `on: pull_request\njobs:\n  a:\n    ${job.replaceAll('\n', '\n    ')}\n`,
});
const steps = (step) => workflow(`steps:\n- ${step}`);
const matrix = (values, run) => workflow(`strategy: { matrix: ${values} }\nsteps:\n- run: ${run}`);
const taskfile = (command) => ({
  ...steps('run: task ci'),
  'Taskfile.yml': `tasks:\n  ci:\n    deps: [a]\n  a:\n    cmds: [${command}]\n`,
});
const justfile = (command) => ({
  ...steps('run: just ci'),
  justfile: `ci: a\n\na:\n  @${command}\n`,
});

test.each([
  ['runs', 'a matrix', matrix('{ task: [lint, test] }', 'npm run ${{ matrix.task }}')],
  [
    'runs',
    "a matrix's objects",
    matrix('{ include: [{ job: { cmd: npm test } }] }', '${{ matrix.job.cmd }}'),
  ],
  [
    'lacks',
    'a matrix of other tasks',
    matrix('{ task: [lint, build] }', 'npm run ${{ matrix.task }}'),
  ],
  ['runs', 'an action', steps('uses: cypress-io/github-action@v6')],
  ['runs', "an action's argument", steps('{ uses: borales/actions-yarn@v4, with: { cmd: test } }')],
  [
    'runs',
    'a composite action',
    {
      ...steps('uses: ./.github/actions/a'),
      '.github/actions/a/action.yml': 'runs:\n  steps:\n    - run: npm test\n',
    },
  ],
  [
    'lacks',
    'a composite action that builds',
    {
      ...steps('uses: ./.github/actions/a'),
      '.github/actions/a/action.yml': 'runs:\n  steps:\n    - run: npm run build\n',
    },
  ],
  ['runs', "Nx's option", steps('run: npx nx run-many --target=test')],
  ['runs', 'a Taskfile', taskfile('go test ./...')],
  ['lacks', 'a Taskfile that builds', taskfile('go build')],
  ['runs', 'a justfile', justfile('go test ./...')],
  ['lacks', 'a justfile that builds', justfile('go build')],
  [
    'runs',
    "GitLab's matrix",
    {
      '.gitlab-ci.yml': 'a:\n  parallel: { matrix: [{ JOB: [test] }] }\n  script: [npm run $JOB]\n',
    },
  ],
  [
    'runs',
    "Cloud Build's arguments",
    { 'cloudbuild.yaml': 'steps:\n  - name: golang\n    args: [go, test, ./...]\n' },
  ],
  [
    'is unknown',
    "another repository's workflow",
    workflow('uses: acme/ci/.github/workflows/shared.yml@v1'),
  ],
  ['is unknown', 'an unknown action', steps('uses: acme/quality@v1')],
  ['is unknown', 'a script that is not read', steps('run: node tools/ci.mjs')],
  ['is unknown', 'a task of mage', steps('run: mage ci')],
  [
    'lacks',
    'steps that prepare and ship',
    steps('uses: actions/checkout@v4\n- run: npm ci\n- run: ./tools/deploy.py'),
  ],
])('CI %s, for tests through %s', async (expected, _, files) => {
  const { fired, notes = [] } = await audit(
    { ...tsService(), ...SCRIPTS, ...files },
    { dimensions: 26 },
  );
  const isUnknown = notes.some((note) => /the tests.*cannot be read/.test(note));
  expect(fired.includes('ci-without-tests') ? 'lacks' : isUnknown ? 'is unknown' : 'runs').toBe(
    expected,
  );
});

test.each([
  [
    false,
    {
      '.woodpecker/a.yaml': 'variables:\n  - &s acme/plugin-trivy:1\nsteps:\n  a:\n    image: *s\n',
    },
  ],
  [false, { '.gitlab-ci.yml': 'a:\n  image: { name: semgrep/semgrep }\n  script: [scan]\n' }],
  [false, workflow('container: anchore/grype')],
  [true, workflow('container: golang:1.24')],
])("a scanner as a step's image is missed: %s, %j", async (fires, files) => {
  const { fired } = await auditAll({ ...goService(), ...files }, { dimensions: 26 });
  expect(fired.includes('ci-without-security-scan')).toBe(fires);
});

test.each([
  [false, { 'package.json': '{ "scripts": { "check": "npx eslint -c config/rules.js ." } }' }],
  [false, { Makefile: 'check:\n\tgo tool golangci-lint run\n' }],
  [false, steps('uses: dominikh/staticcheck-action@v1')],
  [false, { 'xo.config.ts': 'export default [];\n' }],
  [true, { 'package.json': '{ "scripts": { "lint": "echo eslint" } }' }],
])('a linter is missed: %s, %j', async (fires, files) => {
  expect(
    (await audit({ ...goService(), ...files }, { dimensions: 31 })).fired.includes('no-linter'),
  ).toBe(fires);
});

const image = (rest, base = 'alpine:3.21') => ({ Dockerfile: `FROM ${base}\n${rest}\n` });
const SERVES = 'COPY kiln /kiln\nCMD ["/kiln"]';
const entering = (script) => ({
  ...image('COPY kiln /kiln\nCOPY docker/start.sh /enter\nENTRYPOINT ["/enter"]'),
  'docker/start.sh': script,
});

test.each([
  ['a block', 'the service', image(SERVES)],
  ['a block', 'a service on scratch', image(SERVES, 'scratch')],
  [
    'a block',
    'a service behind a shell',
    image('COPY kiln /kiln\nCMD ["sh", "-c", "/kiln serve"]'),
  ],
  ['a block', 'an entry point that stays root', entering('# gosu was here\nexec /kiln')],
  [
    'a warning',
    'a deployment that sets a user',
    { ...image(SERVES), 'k8s/app.yaml': 'securityContext:\n  runAsUser: 1000\n' },
  ],
  ['nothing', 'an entry point that drops root', entering('exec su-exec kiln /kiln')],
  ['nothing', 'one that uses su', entering('exec su kiln -c /kiln')],
  ['nothing', 'a base with a user', image(SERVES, 'cgr.dev/chainguard/static')],
  ['nothing', 'an unknown base', image(SERVES, 'acme/base:1')],
  [
    'a block',
    'a service that migrates first',
    image('COPY . .\nCMD npx prisma migrate deploy && /kiln'),
  ],
  [
    'nothing',
    'an installed tool',
    image('RUN go install example.com/gen@latest\nENTRYPOINT ["gen"]', 'golang:1.24'),
  ],
  ['nothing', 'a shell', image('RUN apk add make\nCMD ["/bin/sh"]')],
  ['nothing', 'an idle container', image('COPY . .\nCMD sleep infinity')],
  ['nothing', 'a test runner', image('COPY . .\nCMD ["go", "test", "./..."]', 'golang:1.24')],
  [
    'nothing',
    'tools with no command',
    image('RUN apt-get install -y protobuf-compiler', 'debian:12'),
  ],
])('root gets %s in %s', async (expected, _, files) => {
  const { findings } = await audit({ ...goService(), ...files }, { dimensions: 24 });
  expect(
    findings.map(({ blocking }) => (blocking ? 'a block' : 'a warning')).join() || 'nothing',
  ).toBe(expected);
});

test('a single stage warns, and blocks under ring, --strict or its own severity', async () => {
  const files = image('RUN go build\nUSER kiln\nCMD ["/kiln"]', 'golang:1.24');
  const only = { dimensions: 24 };
  const results = [
    await audit(files, only),
    await audit(files, { ...only, profile: 'ring' }),
    await audit(files, only, { strict: true }),
    await audit(
      { ...files, '.gates/config.yaml': 'rules: { readiness/single-stage-image: high }' },
      only,
    ),
  ];
  expect(results.map(({ findings }) => findings.map(({ blocking }) => blocking))).toEqual([
    [false],
    [true],
    [true],
    [true],
  ]);
});
