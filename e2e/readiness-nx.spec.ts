import fs from 'node:fs';
import path from 'node:path';
import { lastRun, nxWorkspace } from '#testing';

const TOKEN = `ghp_${['k3Vq9xT7', 'mB2pZ8wR', '4nY6cJ5h', 'D1sF0gLa', 'E7uW'].join('')}`;
const library = (body) => `import helmet from 'helmet';\nexport const harden = (app) => ${body};\n`;

test("a library, CI and a generated rule are inputs of a service's cache, which holds no secret", () => {
  const workspace = nxWorkspace({
    'tsconfig.base.json': { compilerOptions: { paths: { http: ['./libs/http/index.ts'] } } },
    'apps/api/project.json': { name: 'api', implicitDependencies: ['http'] },
    'apps/api/main.ts':
      "import express from 'express';\nimport { harden } from 'http';\nharden(express()).listen(1);\neval(text);\n",
    'apps/api/main.test.ts': `use('${TOKEN}');\n`,
    'apps/api/README.md': '# Draft\n',
    'libs/http/project.json': { name: 'http' },
    'libs/http/index.ts': library('app'),
  });
  function run(files = {}) {
    const { status, output } = workspace.write(files).nx('run', 'api:production-readiness');
    expect([status, output]).toEqual([0, expect.not.stringContaining(TOKEN)]);
    const rules = workspace.report('report').findings.map(({ rule }) => rule);
    return { state: lastRun(workspace)['api:production-readiness'], rules };
  }

  expect(run().rules).toEqual(
    expect.arrayContaining([
      'readiness/no-security-headers',
      'readiness/ci-without-tests',
      'readiness/committed-secret',
    ]),
  );
  expect(run({ 'apps/api/README.md': '# API\n' }).state).toBe('cached');
  expect(run({ 'libs/http/index.ts': library('app.use(helmet())') }).rules).not.toContain(
    'readiness/no-security-headers',
  );
  expect(run({ 'biome.json': '{}' }).rules).not.toContain('readiness/no-linter');
  expect(
    run({ '.github/workflows/ci.yml': 'on: push\njobs: { a: { steps: [{ run: npx jest }] } }\n' })
      .rules,
  ).not.toContain('readiness/ci-without-tests');

  expect(workspace.nx('g', 'nx-gates:rule', 'no-eval').status).toBe(0);
  expect(workspace.succeed(process.execPath, '--test', '.gates/rules/no-eval.test.mjs')).toContain(
    'pass 2',
  );
  expect(workspace.gates('explain', 'local-no-eval').stdout).toContain(
    'Code is run from a string.',
  );
  expect(run().rules).toContain('readiness/local-no-eval');

  const stored = ['.nx', '.gates']
    .flatMap((folder) =>
      fs.readdirSync(workspace.path(folder), { recursive: true, withFileTypes: true }),
    )
    .filter((entry) => entry.isFile());
  expect(
    stored.filter((entry) =>
      fs.readFileSync(path.join(entry.parentPath, entry.name)).includes(TOKEN),
    ),
  ).toEqual([]);
});
