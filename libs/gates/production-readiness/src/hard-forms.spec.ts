import { goFile, goFunc, goService, tsFile, tsService } from '#rules';
import { auditAll, go } from './testing/audit';

const ci = (steps, more = {}, on = 'push') => ({
  ...tsService(),
  '.github/workflows/ci.yml': `on: ${on}\njobs:\n  a:\n    steps:\n      - ${steps}\n`,
  ...more,
});
const byId = (steps) =>
  tsFile(`function f(req) { ${steps} db.query(\`SELECT a FROM t WHERE id = \${id}\`); }`);
const sentWithin = (steps) =>
  goService(
    `send := func(ctx context.Context) {\nreq, _ := http.NewRequestWithContext(ctx, "GET", url, nil)\nhttp.DefaultClient.Do(req)\n}\n${steps}`,
  );
const image = (text) => ({ Dockerfile: text });

// The rule, and then its confidence on these files, or false where it stays silent.
const FORMS = {
  'sql-interpolation': [
    [false, byId('const id = +req.params.id;')],
    [false, byId('let id = req.params.id; id = db.escape(id);')],
    [false, byId('let { id } = req.params; id = parseInt(id, 10);')],
    ['inferred', byId('let id = req.params.id; id = cleaned(id);')],
    ['verified', byId('let id = req.params.id; id = id.trim();')],
    ['verified', byId('let id = req.params.id; if (!id) id = 0;')],
    ['verified', byId('let id = req.params.id; id = Number(id); id += req.query.more;')],
    [
      'verified',
      tsFile(
        'function f(req) { const { name } = req.body; let q = \'SELECT a FROM t WHERE 1=1\'; q += " AND n = \'" + name + "\'"; return db.query(q); }',
      ),
    ],
    [
      'verified',
      tsFile(
        'const f = (req) => prisma.$queryRawUnsafe(`SELECT a FROM t ORDER BY ${req.query.sort}`);',
      ),
    ],
    [
      'verified',
      tsFile(
        "import { Query } from '@nestjs/common'; class C { list(@Query('q') q: string) { return " +
          "this.repo.createQueryBuilder().where(`name LIKE '%${q}%'`); } }",
      ),
    ],
    [
      'verified',
      goFunc('f(c *gin.Context)', `db.Where("name = '" + c.Query("name") + "'").Find(&rows)`),
    ],
    ['verified', goFunc('f(db *gorm.DB, c *gin.Context)', 'db.Order(c.Query("sort")).Find(&rows)')],
    [
      'inferred',
      goFunc(
        'f(name string)',
        `query := fmt.Sprintf("DELETE FROM t WHERE n = '%s'", name)\ndb.ExecContext(ctx, query)`,
      ),
    ],
    [
      false,
      tsFile(
        'function f(req) { const s = req.query.sort; if (!COLUMNS.includes(s)) return; db.query(`SELECT a FROM t ORDER BY ${s}`); }',
      ),
    ],
    [
      false,
      goFunc(
        'f(n int, table string)',
        'db.Query(fmt.Sprintf("SELECT a FROM %s WHERE b = $%d LIMIT %d", table, n, n))',
      ),
    ],
    [false, tsFile('const f = (req) => db.query(`SELECT a FROM t LIMIT ${Number(req.query.n)}`);')],
    [
      false,
      tsFile(
        "const f = (ids) => db.query(`SELECT a FROM t WHERE id IN (${ids.map(() => '?').join(',')})`, ids);",
      ),
    ],
    [
      false,
      tsFile('const f = (req) => prisma.$queryRaw`SELECT a FROM t WHERE id = ${req.params.id}`;'),
    ],
    [
      false,
      tsFile('const f = (req) => knex.where({ id: req.params.id }).where(req.query.key, 1);'),
    ],
    [
      false,
      tsFile(
        "const f = (req) => db.query(`SELECT a FROM t ORDER BY ${req.query.up ? 'ASC' : 'DESC'}`);",
      ),
    ],
  ],
  'http-call-without-timeout': [
    [
      'verified',
      {
        ...tsService(),
        ...tsFile("import http from 'axios';\nexport const f = (body) => http.post(url, body);"),
      },
    ],
    ['verified', tsService('const api = axios.create({ baseURL });\napi?.get<Order>(url);')],
    [
      'verified',
      goService('req, _ := http.NewRequest("GET", url, nil)\nhttp.DefaultClient.Do(req)'),
    ],
    ['verified', goService('client := &http.Client{}\nclient.Get(url)')],
    [false, tsService('axios.defaults.timeout = 5000;\naxios.get(url);')],
    [false, tsService('const fetch = makeFetch();\nfetch(url);')],
    [
      false,
      goService(
        'ctx, stop := context.WithTimeout(parent, span)\nreq, _ := http.NewRequestWithContext(ctx, "GET", url, nil)\nhttp.DefaultClient.Do(req)',
      ),
    ],
    [false, sentWithin('ctx, stop := context.WithTimeout(parent, span)\nsend(ctx)')],
    [
      'inferred',
      sentWithin('ctx, stop := context.WithTimeout(parent, span)\nsend(ctx)\nsend(context.TODO())'),
    ],
    [false, { ...tsService(), 'acceptance/support/http.ts': 'fetch(url);' }],
    [false, { ...goService(), 'ui/static/app.js': 'fetch(url);' }],
  ],
  'open-cors': [
    [
      'verified',
      tsService(
        "app.use((req, res) => res.header('Access-Control-Allow-Origin', req.headers.origin));",
      ),
    ],
    [
      'verified',
      tsService(
        'const options = { origin: (from, callback) => callback(null, true) };\napp.use(cors(options));',
      ),
    ],
    ['inferred', tsService("app.use(cors({ origin: process.env.ORIGIN || '*' }));")],
    ['inferred', tsService('if (isDevelopment) app.use(cors());')],
    ['inferred', tsService('isDevelopment && app.use(cors());')],
    ['inferred', tsService("app.use('/widgets', cors());")],
    ['verified', tsService("app.use('/*', cors());")],
    ['inferred', tsFile("function sendFont(ctx) { ctx.set('Access-Control-Allow-Origin', '*'); }")],
    [
      'verified',
      goFunc('wrap(c *gin.Context)', 'c.Header("Access-Control-Allow-Origin", "*")\nc.Next()'),
    ],
    [
      false,
      {
        'main.go': go(
          'github.com/labstack/echo/v5/middleware',
          'var c = middleware.CORSWithConfig(middleware.CORSConfig{UnsafeAllowOriginFunc: isTrusted})',
        ),
      },
    ],
    [
      'inferred',
      tsFile(
        "export const GET = () => new Response(png, { headers: { 'Access-Control-Allow-Origin': '*' } });",
      ),
    ],
    [
      false,
      tsService(
        'app.use(cors({ origin: (from, callback) => callback(null, allowed.includes(from)) }));',
      ),
    ],
    [false, tsService('app.use(cors({ origin: false }));')],
  ],
  'no-graceful-shutdown': [
    [
      false,
      tsService(
        "for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop());\nfunction stop() { server.close(); }",
      ),
    ],
    [
      false,
      tsService(
        "const stop = (signal) => () => server.close();\nprocess.on('SIGTERM', stop('SIGTERM'));",
      ),
    ],
    [
      'inferred',
      tsService(
        "function shutdown() { process.exit(0); }\nprocess.on('SIGTERM', () => shutdown());",
      ),
    ],
    ['inferred', goService('signal.Notify(quit, os.Interrupt)')],
  ],
  'no-health-endpoint': [
    [false, goService('app.HandlerFuncNoMid(http.MethodGet, "v1", "/liveness", probe)')],
    [false, tsService("app.use('/health-check', healthRouter);")],
    [false, tsService("app.get(['/alive', '/up'], probe);")],
    ['inferred', tsService("app.get('/orders/:id/status', show);\nconst skipped = ['/health'];")],
  ],
  'no-rate-limit': [
    [
      'inferred',
      { ...tsService(), ...tsFile('export const limiter = rateLimit();', 'src/limiter.ts') },
    ],
    [
      false,
      {
        ...tsService("import { limiter as slow } from './limiter';\napp.use(slow);"),
        ...tsFile('export const limiter = rateLimit();', 'src/limiter.ts'),
      },
    ],
    ['inferred', tsService('if (answer.status === 429) wait();')],
    ['inferred', { ...tsService(), ...tsFile('app.use(rateLimit());', 'src/main.test.ts') }],
  ],
  'ci-without-tests': [
    [false, ci('run: ./scripts/check.sh', { 'scripts/check.sh': '#!/bin/sh\nnpx jest\n' })],
    [
      false,
      ci('run: make all', {
        Makefile: 'GO := go\nall:\n\t@$(foreach pkg,$(PACKAGES), $(GO) test $(pkg);)\n',
      }),
    ],
    [false, ci('run: docker compose up --exit-code-from api')],
    [false, ci('run: pnpm -r test')],
    [false, { ...tsService(), '.travis.yml': 'language: go\n' }],
    [false, { ...tsService(), '.gitlab-ci.yml': 'unit:\n  script:\n    - npx vitest run\n' }],
    [false, { ...tsService(), Jenkinsfile: "stage('a') { steps { sh 'go test ./...' } }" }],
    ['inferred', ci('name: Run the tests\n        run: npm ci # npm test')],
    ['inferred', ci('run: npx jest', {}, 'workflow_dispatch')],
    [
      'inferred',
      ci('run: npm run build', {
        'package.json': '{ "scripts": { "build": "tsc", "test": "jest" } }',
      }),
    ],
  ],
  'container-runs-as-root': [
    ['verified', image('FROM node:22 AS build\nUSER node\nFROM node:22-slim\n')],
    ['verified', image('from alpine:3\nuser app\nuser 0:0\n')],
    ['verified', image('FROM alpine:3\nRUN <<EOF\nUSER app\nEOF\n')],
    ['verified', { 'build/Dockerfile': 'FROM alpine:3\n' }],
    ['inferred', image('FROM registry.example/base:1\n')],
    ['inferred', image('FROM gcr.io/distroless/static@sha256:0f\n')],
    ['verified', image('FROM gcr.io/distroless/static:latest@sha256:0f\n')],
    [false, image('FROM debian:12\nCMD ["runuser", "-u", "shop", "/shop"]\n')],
    [false, image('FROM node:22 AS base\nUSER node\nFROM base\n')],
    [false, { 'Dockerfile.dev': 'FROM node:22\n' }],
    [false, { 'Dockerfile.base': 'FROM node:22\n' }],
  ],
  'single-stage-image': [
    ['verified', image('FROM debian:12\nRUN make\n')],
    ['inferred', image('FROM shop/api:2\nRUN npm install sharp\n')],
  ],
  'hardcoded-secret': [
    [
      'verified',
      goFunc(
        'key() string',
        'key := os.Getenv("API_KEY")\nif key == "" {\n  key = "local"\n}\nreturn key',
      ),
    ],
    [
      'verified',
      goFile('type Config struct {\n  Secret string `env:"SECRET" envDefault:"local"`\n}'),
    ],
    ['verified', tsFile("const { SESSION_SECRET = 'local' } = process.env;")],
    ['verified', tsFile("const env = z.object({ JWT_SECRET: z.string().default('local') });")],
    ['verified', tsFile("const key = config.get<string>('auth.secret', 'local');")],
    ['verified', tsFile("const KEY = 'shh';\njwt.sign(claims, KEY);")],
    ['verified', tsFile("const key = isProduction ? process.env.SECRET : 'local';")],
    [false, tsFile("console.log(`Key: ${process.env.API_KEY || '(not set)'}`);")],
    ['verified', tsFile("session({ secret: process.env.SECRET || 'not a secret' });")],
    [
      'inferred',
      tsFile(
        "import Stripe from 'stripe';\nnew Stripe(process.env.STRIPE_SECRET_KEY || 'sk_none');",
      ),
    ],
    [
      'verified',
      tsFile(
        "import { JwtModule } from '@nestjs/jwt';\nJwtModule.register({ secret: process.env.JWT_SECRET || 'local' });",
      ),
    ],
    [false, tsFile("const ANALYTICS_API_KEY = 'phc_k3Vq9xT7mB2pZ8wR4nY6';")],
    [false, tsFile("const key = fromEnv('AUTH_JWT_SECRET', 'OLD_JWT_SECRET');")],
    ['verified', tsFile("const key = fromEnv('AUTH_JWT_SECRET', 'CHANGE_ME');")],
    [false, tsFile("crypto.createHmac('sha256', Buffer.from(key, 'base64url'));")],
    ['verified', tsFile("crypto.createHmac('sha256', Buffer.from('c2ho', 'base64url'));")],
    ['verified', goFunc('sign()', 'use(aes.NewCipher([]byte("shh")))')],
    [false, tsFile("const token = process.env.NEXT_PUBLIC_MAP_TOKEN || 'local';")],
    ['inferred', tsFile("const schema = { example: [{ secret: 'k3Vq9xT7mB2pZ8wR4nY6' }] };")],
    ['inferred', tsFile("enum Vendor { OnePassword = 'k3Vq9xT7mB2pZ8wR4nY6' }")],
    [false, tsFile("const INSECURE = { JWT_SECRET: 'change-me' };")],
    ['inferred', tsFile("module.exports = { jwtSecret: 'change-me' };")],
    ['inferred', goFile('const dsn = "root:pw@tcp(localhost:3306)/shop"')],
    [false, goFile('const keyJWTSecret = "jwt_secret"\nconst dsn = "postgres://%s:%s@%s/shop"')],
    ['inferred', tsFile("const options = { user: 'shop', password: 'hunter22' };")],
    [
      false,
      tsFile(
        "enum Field { Password = 'password' }\nconst INVALID_TOKEN = 'E1001x';\nconst key = process.env.API_KEY ?? '';",
      ),
    ],
    [
      false,
      goFile(
        'const secretHeader = "X-Secret"\nvar password = viper.GetString("db.password")\nvar f = flag.String("token", "", "the token")',
      ),
    ],
  ],
  'unbounded-page-size': [
    [
      false,
      goFile(
        'func list(c *gin.Context) { load(c.Query("limit")) }\nfunc load(limit int) { if limit > maxPage { limit = maxPage } }',
      ),
    ],
    [
      'inferred',
      goFile(
        'func list(c *gin.Context) { load(c.Query("limit")) }\nfunc other(limit int) { if limit > 100 { return } }',
      ),
    ],
    [
      'inferred',
      goFile('const sizeKey = "per_page"\nfunc list(c *gin.Context) { load(c.Query(sizeKey)) }'),
    ],
    [
      'inferred',
      goFile(
        'type Page struct {\n Size int `form:"limit" binding:"min=1"`\n}\nfunc list(c *gin.Context) { var p Page; c.Bind(&p); db.Limit(p.Size) }',
      ),
    ],
    [false, goFile('func load(query Filter) { find(query.Limit) }')],
    [false, tsFile('const listQuery = z.object({ limit: z.coerce.number().max(100) });')],
  ],
  'nil-map-write': [
    [false, goFunc('f()', 'var seen map[int]int\nselect {\ncase seen = <-maps:\n}\nseen[1] = 1')],
  ],
  'tls-unverified': [
    ['verified', tsFile("process.env.NODE_TLS_REJECT_UNAUTHORIZED = '0';")],
    [false, tsFile("const labels = { rejectUnauthorized: 'false' };")],
  ],
};

describe.each(Object.entries(FORMS))('%s', (name, forms) => {
  test.each(forms.map((form, index) => [index + 1, ...form]))(
    'form %d is %s',
    async (_, expected, files) => {
      const { findings } = await auditAll(files);
      expect(findings.find(({ rule }) => rule === `readiness/${name}`)?.confidence ?? false).toBe(
        expected,
      );
    },
  );
});
