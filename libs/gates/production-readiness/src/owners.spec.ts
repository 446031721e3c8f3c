import { goFile, goService, tsFile, tsService } from '#rules';
import { audit, auditAll, go } from './testing/audit';

const ci = (...steps) => ({
  '.github/workflows/ci.yml': `on: push\njobs:\n  a:\n    steps:\n${steps.map((step) => `      - ${step}\n`).join('')}`,
});
const LICENSE = { LICENSE: 'MIT License\n' };
const PUSH = 'uses: docker/build-push-action@v6';
const RELEASED = { ...LICENSE, ...ci(PUSH) };
const IMAGE = 'FROM alpine:3.21\nCOPY shop /shop\nCMD ["/shop"]\n';
const ROOT = { ...goService(), Dockerfile: IMAGE };
const LOGIN = tsService("app.post('/login', logIn);");
const KEY = "'k3Jq9vXz2LmP8wRt5Yb7'";
const ACCOUNT =
  'type Account struct {\n  Password string `db:"password" json:"password,omitempty"`\n}\n';
const server = (address) => ({
  'main.go': go('net/http', `var s = &http.Server{Addr: ${address}}`),
});
const sql = (text) => ({ 'migrations/1.js': `exports.up = (db) => db.runSql('${text}');\n` });
const ESLINT = { ...tsService(), 'eslint.config.js': 'export default [];\n' };

async function verdictOf(name, files) {
  const shown = (await audit(files)).findings.find(({ rule }) => rule === `readiness/${name}`);
  if (shown) return shown.blocking ? 'blocks' : 'warns';
  return (await auditAll(files)).fired.includes(name) ? 'optional' : 'silent';
}

describe('software that is released for others to run', () => {
  test.each([
    ['container-runs-as-root', 'blocks', 'warns', ROOT],
    ['no-rate-limit', 'warns', 'optional', LOGIN],
    ['no-tracing', 'warns', 'optional', LOGIN],
    ['no-structured-logger', 'warns', 'optional', LOGIN],
    ['no-graceful-shutdown', 'warns', 'optional', LOGIN],
    [
      'no-api-docs',
      'warns',
      'optional',
      tsService("app.post('/orders', create);\napp.get('/orders', list);"),
    ],
    ['open-cors', 'warns', 'optional', tsService('app.use(cors());')],
    [
      'open-cors',
      'blocks',
      'blocks',
      tsService('app.use(cors({ origin: true, credentials: true }));'),
    ],
    ['hardcoded-secret', 'blocks', 'warns', tsFile(`export const clientSecret = ${KEY};`)],
    ['hardcoded-secret', 'blocks', 'blocks', tsFile(`export const jwtSecret = ${KEY};`)],
    [
      'hardcoded-secret',
      'blocks',
      'blocks',
      tsFile(`const apiKey = ${KEY};\nexport const admits = (given) => given === apiKey;`),
    ],
  ])('%s %s for its authors, and %s for others', async (name, own, released, files) => {
    expect(await verdictOf(name, files)).toBe(own);
    expect(await verdictOf(name, { ...files, ...RELEASED })).toBe(released);
  });

  test.each([
    ['only a license', LICENSE],
    ['only a push', ci(PUSH)],
    ['a deployment', { ...LICENSE, ...ci(PUSH, 'run: kubectl apply -f shop.yaml') }],
  ])('is not shown by %s', async (_, files) => {
    expect(await verdictOf('container-runs-as-root', { ...ROOT, ...files })).toBe('blocks');
  });

  test('hears of only the first keys that it ships', async () => {
    const keys = [1, 2, 3, 4, 5].map((n) => `export const store${n} = { clientSecret: ${KEY} };`);
    const { fired } = await audit({ ...tsFile(keys.join('\n')), ...RELEASED });
    expect(fired.filter((name) => name === 'hardcoded-secret')).toHaveLength(3);
  });

  test('hears once that its images run as root', async () => {
    const { fired } = await audit({ ...ROOT, ...RELEASED, 'Dockerfile.slim': IMAGE });
    expect(fired.filter((name) => name === 'container-runs-as-root')).toHaveLength(1);
  });
});

test.each([
  [
    'container-runs-as-root',
    'silent',
    'mounted source',
    { ...goService(), Dockerfile: 'FROM golang:1.24\nCMD ["go", "run", "."]\n' },
  ],
  [
    'no-health-endpoint',
    'optional',
    'a probe in the image',
    { ...LOGIN, Dockerfile: `${IMAGE}HEALTHCHECK CMD wget localhost\n` },
  ],
  ['no-server-timeouts', 'optional', 'loopback', server('"127.0.0.1:9000"')],
  ['no-server-timeouts', 'optional', 'a probe', server('settings.HealthAddr')],
  ['no-server-timeouts', 'warns', 'every interface', server('":9000"')],
  ['serialised-password', 'warns', 'nothing hides it', goFile(ACCOUNT)],
  [
    'serialised-password',
    'optional',
    'blanked',
    goFile(`${ACCOUNT}func hide(a *Account) {\n  a.Password = ""\n}`),
  ],
  [
    'serialised-password',
    'optional',
    'copied',
    goFile(`${ACCOUNT}func (a Account) ToResponse() View {\n  return View{}\n}`),
  ],
  ['irreversible-migration', 'optional', 'rows', sql('UPDATE orders SET paid = true')],
  [
    'irreversible-migration',
    'warns',
    'rows and schema',
    sql('UPDATE orders SET paid = true; DROP TABLE dues'),
  ],
  ['ci-without-lint', 'optional', 'CI checks nothing', { ...ESLINT, ...ci(PUSH) }],
  ['ci-without-lint', 'warns', 'CI tests', { ...ESLINT, ...ci('run: npx vitest run') }],
  [
    'hardcoded-secret',
    'warns',
    "a developer's entry point",
    { 'src/main.dev.ts': `export const secret = ${KEY};\n` },
  ],
  [
    'hardcoded-secret',
    'optional',
    'a word for no value',
    tsFile("export const guest = { secret: 'unused' };"),
  ],
  [
    'secret-in-log',
    'silent',
    'a story',
    {
      ...tsService(),
      'src/form.story.tsx': 'export const show = (password) => console.log(password);\n',
    },
  ],
  [
    'duplicate-route',
    'silent',
    'forwarding',
    goService('r.Get("/orders", inner.ServeHTTP)\nr.Get("/orders", list)'),
  ],
  [
    'duplicate-route',
    'silent',
    'chosen paths',
    tsService("app.get(a ? '/:id' : `${a}/:id`, one);\napp.get(b ? '/:id' : `${b}/:id`, two);"),
  ],
  [
    'no-input-validation',
    'silent',
    'a helper that refuses',
    tsService(
      "app.post('/orders', (req, res) => {\n  if (!req.body.item) return res.badRequest('no item');\n});",
    ),
  ],
  [
    'unprotected-route',
    'silent',
    'two routers of one name',
    goService(
      '{\ng := r.With()\ng.With(auth).Post("/orders", a)\ng.With(auth).Put("/orders", b)\n}\n{\ng := chi.NewRouter()\ng.Post("/votes", c)\nr.Mount("/", g)\n}',
    ),
  ],
  [
    'no-input-validation',
    'optional',
    'no route',
    tsFile(
      "import http from 'node:http';\nhttp.createServer((req, res) => relay(req.body, res)).listen(0);",
    ),
  ],
  [
    'duplicate-route',
    'silent',
    'chosen paths in options',
    tsFile(
      "import Fastify from 'fastify';\nconst app = Fastify();\napp.route({ method: 'GET', url: a ? " +
        "'/:id' : `${a}/:id`, handler: one });\napp.route({ method: 'GET', url: b ? '/:id' : `${b}/:id`, handler: two });\napp.listen({ port: 80 });",
    ),
  ],
])('%s is %s: %s', async (name, verdict, _, files) => {
  expect(await verdictOf(name, files)).toBe(verdict);
});
