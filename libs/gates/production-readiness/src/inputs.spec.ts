import picomatch from 'picomatch';
import { projectRootFinder } from '#core';
import { DEFAULT_CONFIG } from '#engine/config';
import { runGate } from '#engine/run';
import { inputsOf, memorySnapshot } from '#testing';
import { productionReadiness } from './index';
import { go } from './testing/audit';

const FILES = {
  'package.json': '{ "scripts": { "test": "jest" } }',
  'tsconfig.base.json': '{ "extends": "./config/paths" }',
  'config/paths.json':
    '{ "compilerOptions": { "paths": { "@shop/http": ["../libs/http/src/index.ts"] } } }',
  'go.work': 'use ./services/stock\nuse ./libs/web\n',
  Makefile: 'check:\n\t./scripts/unit.sh\n',
  'scripts/unit.sh': 'npm test\n',
  '.github/workflows/ci.yml': 'on: push\njobs: { a: { steps: [{ run: make check }] } }\n',
  'apps/api/.env.example': 'PORT=1\n',
  'apps/api/Dockerfile': 'FROM scratch\nUSER 1\n',
  'apps/api/src/main.ts':
    "import express from 'express';\nimport { harden } from '@shop/http';\nharden(express()).listen(1);\n",
  'libs/http/src/index.ts': "export * from './middleware';\n",
  'libs/http/src/middleware.ts':
    "import helmet from 'helmet';\nimport cors from 'cors';\n" +
    "import limit from 'express-rate-limit';\n" +
    'export const harden = (app) => app.use(helmet(), cors());\n' +
    'export const throttle = (app) => app.use(limit());\n',
  'services/stock/go.mod': 'module shop/stock\n',
  'services/stock/main.go': go('shop/web', 'func main() { web.Serve() }'),
  'libs/web/go.mod': 'module shop/web\n',
  'libs/web/web.go': go(
    'net/http',
    'func Serve() { http.HandleFunc("/healthz", probe); panic(http.ListenAndServe(addr, nil)) }',
    'web',
  ),
};
const ROOTS = ['.', 'apps/api', 'libs/http', 'services/stock', 'libs/web'];

/** Runs the gate on one project, and records what it reads. With no graph, it is outside Nx. */
async function auditIn(root, graph?) {
  const files = memorySnapshot(FILES);
  const read = new Set<string>();
  const snapshot = { ...files, read: (file) => (read.add(file), files.read(file)) };
  const rootOf = projectRootFinder(ROOTS);
  const projects = ROOTS.map((name) => ({
    name,
    root: name,
    targets: {},
    files: files.files.filter((file) => rootOf(file) === name),
    dependencies: graph && (graph[name] ?? []),
  }));
  const plan = {
    workspace: { root: '', snapshot, config: DEFAULT_CONFIG, projects },
    project: projects[ROOTS.indexOf(root)],
    options: {},
  };
  const { findings } = await runGate(productionReadiness, {
    ...plan,
    scope: { kind: 'project' },
    targetOptions: {},
    working: () => () => undefined,
  });
  return {
    fired: findings.map(({ rule }) => rule.replace('readiness/', '')),
    read,
    inputs: await inputsOf(productionReadiness, plan),
  };
}

test.each([[undefined], [{ 'apps/api': ['libs/http'] }]])(
  'a service gets credit for what it calls in a library, with the graph %j',
  async (graph) => {
    const { fired } = await auditIn('apps/api', graph);
    expect(fired).toContain('no-graceful-shutdown');
    for (const rule of ['no-security-headers', 'open-cors', 'ci-without-tests'])
      expect(fired).not.toContain(rule);
    expect((await auditIn('libs/http', graph)).fired).toEqual(['open-cors']);
  },
);

test('a Go service gets credit through its imports, and the library keeps its own fault', async () => {
  const { fired } = await auditIn('services/stock', {});
  expect(fired).toContain('no-graceful-shutdown');
  for (const rule of ['no-health-endpoint', 'panic-outside-main'])
    expect(fired).not.toContain(rule);
  expect((await auditIn('libs/web', {})).fired).toContain('panic-outside-main');
});

test.each(ROOTS)('under Nx, %s reads only what its inputs cover', async (root) => {
  const { read, inputs } = await auditIn(root, {});
  const own = inputs.projectFiles.map((glob) => (root === '.' ? glob : `${root}/${glob}`));
  const covers = picomatch([...own, ...inputs.workspaceFiles], { dot: true });
  expect(read.size).toBeGreaterThan(3);
  expect([...read].filter((file) => !covers(file))).toEqual([]);
});
