import { GateFacts, inputsOfFacts } from '#core';
import { projectCode, projectRoutes } from '#system/facts';
import { changesState, isBusinessRoute } from '#system/routes';
import { memoryWorkspace } from '#testing';

const FACTS = { code: projectCode, routes: projectRoutes };

function planOf(files) {
  const workspace = memoryWorkspace(files, 'api', 'lib');
  return { workspace, project: workspace.projects[1] };
}
const factsOf = (files) => new GateFacts(FACTS, planOf(files)).all();

/** Each as `METHOD path [middleware] handler`. */
const shown = (routes) =>
  routes.map(({ method, path, ownMiddleware: middleware, handler }) =>
    `${method} ${path} [${middleware.map(({ name }) => name)}] ${handler?.name ?? ''}`.trim(),
  );

const script = (code) => ({ 'api/main.ts': `${code}\nfunction list() {}\n` });
const go = (module, code) => ({
  'api/go.mod': 'module shop\n',
  'api/main.go': `package main\nimport "${module}"\nfunc main() {\n${code}\n}\nfunc list() {}\n`,
});
const EXPRESS = "import express from 'express';\nconst app = express();\n";

describe('routes', () => {
  test.each([
    [
      'Express',
      script(`${EXPRESS}const BASE = '/v1';\napp.post(\`\${BASE}/a\`, auth, list);`),
      ['POST /v1/a [auth] list'],
    ],
    ['Express', script(`${EXPRESS}app.route('/a').delete(wrap(list));`), ['DELETE /a [wrap] list']],
    ['Express', script(`${EXPRESS}await client.post('/a', order);\napp.get('/b', 'text');`), []],
    [
      'Fastify',
      script(
        "import fastify from 'fastify';\nfastify().route({ method: 'PUT', url: '/a', preHandler: auth, handler: list });",
      ),
      ['PUT /a [preHandler] list'],
    ],
    [
      'NestJS',
      script(
        "import { Controller, Get, UseGuards } from '@nestjs/common';\n@Controller('a')\nclass A {\n@Get(':id')\n@UseGuards(Auth)\none() {}\n}",
      ),
      ['GET /a/:id [UseGuards] one'],
    ],
    [
      'chi',
      go('github.com/go-chi/chi/v5', 'chi.NewRouter().With(auth).Get("/a", list)'),
      ['GET /a [auth] list'],
    ],
    [
      'Echo',
      go('github.com/labstack/echo/v4', 'e := echo.New()\ne.POST("/a", list, auth)'),
      ['POST /a [auth] list'],
    ],
    [
      'net/http',
      go('net/http', 'http.HandleFunc("PATCH /a", list)\nadd(http.MethodPut, "/b", list, auth)'),
      ['PATCH /a [] list', 'PUT /b [auth] list'],
    ],
  ])('of %s, case %#', async (framework, files, expected) => {
    const { frameworks, routes } = (await factsOf(files)).routes;
    expect(frameworks.map(({ name }) => name.toLowerCase())).toEqual([framework.toLowerCase()]);
    expect(shown(routes)).toEqual(expected);
  });

  test('are found where a bare server compares paths, and never in a test', async () => {
    const { routes } = await factsOf({
      'api/main.ts':
        "import http from 'node:http';\nhttp.createServer(function serve(req) { if (req.url === '/a') reply(); });",
      'api/main.spec.ts': `${EXPRESS}app.get('/b', () => {});`,
    });
    expect(shown(routes.routes)).toEqual(['ANY /a [] serve']);
  });

  test("of a library count where the service calls what adds them, and aren't its own", async () => {
    const { routes } = await factsOf({
      'tsconfig.base.json': '{ "compilerOptions": { "paths": { "@x/lib": ["./lib/index.ts"] } } }',
      'api/main.ts': `${EXPRESS}import { addProbes as add } from '@x/lib';\nadd(app);`,
      'lib/index.ts':
        "export function addProbes(app) { app.get('/health', ok); }\nexport function addAdmin(app) { app.get('/admin', ok); }",
    });
    expect([shown(routes.routes), shown(routes.allRoutes)]).toEqual([[], ['GET /health []']]);
  });

  test.each([
    ['GET', '/orders', true, false],
    ['GET', '/v1/healthz', false, false],
    ['GET', '/', false, false],
    ['POST', '/', true, true],
  ])('%s %s is part of the API: %s, and changes state: %s', (method, path, ...expected) => {
    expect([isBusinessRoute({ method, fullPath: path }), changesState({ method, path })]).toEqual(
      expected,
    );
  });
});

describe('code', () => {
  test('that cannot be parsed is named in a note', async () => {
    const { code } = await factsOf({ 'api/a.ts': '\nconst = ;\n' });
    expect(code.notes).toEqual([expect.stringContaining('api/a.ts:2')]);
  });

  test('has for inputs the Go packages that it imports from other projects, and no others', async () => {
    const { workspaceFiles } = await inputsOfFacts(
      FACTS,
      planOf({
        'go.mod': 'module shop\n',
        'api/main.go': 'package main\nimport "shop/lib/used"\n',
        'lib/used/a.go': 'package used\nimport "shop/lib/deep"\n',
        'lib/deep/a.go': 'package deep\n',
        'lib/unused/a.go': 'package unused\n',
      }),
    );
    expect(workspaceFiles.filter((glob) => glob.startsWith('lib/'))).toEqual([
      'lib/deep/*.go',
      'lib/used/*.go',
    ]);
  });
});
