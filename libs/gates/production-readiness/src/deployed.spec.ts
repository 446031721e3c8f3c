import { goFile, goFunc, goService, tsFile, tsService } from '#rules';
import { audit, auditAll, go } from './testing/audit';

const ci = (step) => ({
  '.github/workflows/ci.yml': `on: push\njobs:\n  a:\n    steps:\n      - ${step}\n`,
});
const RELEASED = { LICENSE: 'MIT License\n', ...ci('uses: docker/build-push-action@v6') };
const image = (line = '') => ({
  Dockerfile: `FROM alpine:3.21\nCOPY shop /shop\n${line}\nCMD ["/shop"]\n`,
});
const KEY = '"k3Jq9vXz2LmP8wRt5Yb7"';
const tagged = (tag) => goFile(`type Config struct {\n  Secret string \`${tag}\`\n}`);
const pool = (rest) => goService(`func() {\ndb, _ := sql.Open("pgx", url)\n${rest}\n}()`);
const probe = (host) => ({
  'main.go': go(
    'crypto/tls net/http',
    `func probe() {\nif secure {\nuse(&tls.Config{InsecureSkipVerify: true})\n}\nhttp.Get(scheme + ${host} + port)\n}`,
  ),
});
const mux = (body) => ({
  'main.go': go(
    'net/http github.com/gorilla/mux',
    `func main() {\nr := mux.NewRouter()\n${body}\nhttp.ListenAndServe(":80", r)\n}`,
  ),
});
const twice = (methods) =>
  mux(
    `r.HandleFunc("/a", list).Methods("HEAD", "GET")\nr.HandleFunc("/a", add).Methods(${methods})`,
  );
const fallback = (action) =>
  tsFile(
    `const DEFAULT_AUTH_SECRET = 'shop-change-me';\nexport function start(config, known = DEFAULT_AUTH_SECRET) {\n  if (config.secret === known) ${action};\n}`,
  );
const removal = (read) =>
  tsService(
    `app.use((req, res, next) => { res.set('shop', 1); next(); });
    app.delete('/orders/:id', auth, (c) => prisma.order.delete({ where: { id: c.params.id, shop: ${read} } }));`,
  );
const signed = (tag) => ({
  'main.go': go(
    'crypto/hmac',
    `type Hook struct {\n  Word string ${tag}\n}\nfunc sign(key string) { hmac.New(hash, []byte(key)) }
    func check(h Hook) { sign(h.Word) }\nfunc seed() { store(Hook{Word: ${KEY}}) }`,
  ),
});
const NEWMAN = { ...tsService(), ...ci('run: newman run test/orders.json') };
const MIGRATES = goFunc('start()', 'db.AutoMigrate(&Order{})');
const PAGE = "const page = 'index.html';\n";

async function verdictOf(name, files) {
  const shown = (await audit(files)).findings.find(({ rule }) => rule === `readiness/${name}`);
  if (shown) return shown.blocking ? 'blocks' : 'warns';
  return (await auditAll(files)).fired.includes(name) ? 'optional' : 'silent';
}

// Each row holds a harmless form, then its nearest twin that an owner would act on.
test.each([
  [
    'container-runs-as-root',
    'optional',
    'warns',
    { ...goService(), ...RELEASED, ...image('ENV STORE=/data') },
    { ...goService(), ...RELEASED, ...image('ENV STORE=/data'), 'fly.toml': 'app = "shop"\n' },
  ],
  [
    'hardcoded-secret',
    'silent',
    'blocks',
    tagged('jsonschema:"default=local"'),
    tagged('conf:"default=local"'),
  ],
  [
    'hardcoded-secret',
    'optional',
    'warns',
    fallback("throw new Error('unset')"),
    fallback('note()'),
  ],
  ['hardcoded-secret', 'silent', 'blocks', signed('`json:"word"`'), signed('')],
  [
    'hardcoded-secret',
    'warns',
    'blocks',
    goFunc('addDemoShop()', `store(Login{Password: ${KEY}})`),
    goFunc('addShop()', `store(Login{Password: ${KEY}})`),
  ],
  [
    'container-runs-as-root',
    'optional',
    'warns',
    { ...goService(), ...RELEASED, ...image('VOLUME /orders') },
    { ...goService(), ...RELEASED, ...image() },
  ],
  [
    'unversioned-api',
    'optional',
    'warns',
    { ...goService('r.Get("/orders", list)'), ...RELEASED },
    goService('r.Get("/orders", list)'),
  ],
  ['automatic-schema-change', 'optional', 'warns', { ...MIGRATES, ...RELEASED }, MIGRATES],
  [
    'unbounded-pool',
    'optional',
    'warns',
    pool('db.Exec(create)'),
    pool('db.Exec(create)\nserve(db)'),
  ],
  ['tls-unverified', 'optional', 'warns', probe('"localhost:"'), probe('host')],
  ['duplicate-route', 'optional', 'warns', twice('"HEAD", "POST"'), twice('"HEAD", "GET"')],
  [
    'no-health-endpoint',
    'silent',
    'warns',
    mux(
      'r.HandleFunc("/a", list)\nping := r.Path("/api/ping").Subrouter()\nping.Methods("GET").HandlerFunc(pong)',
    ),
    mux('r.HandleFunc("/a", list)'),
  ],
  ['no-ownership-check', 'silent', 'warns', removal("c.get('shop')"), removal("c.get('x-shop')")],
  [
    'no-security-headers',
    'optional',
    'warns',
    tsService(`${PAGE}app.get('/metrics', show);`),
    tsService(`${PAGE}app.get('/orders', show);`),
  ],
  ['ci-without-tests', 'silent', 'warns', NEWMAN, { ...tsService(), ...ci('run: npm ci') }],
  ['no-tests', 'silent', 'warns', { ...NEWMAN, 'test/orders.json': '{}\n' }, NEWMAN],
])('%s is %s where its twin %s (%#)', async (name, mild, grave, harmless, twin) => {
  expect([await verdictOf(name, harmless), await verdictOf(name, twin)]).toEqual([mild, grave]);
});

test.each([
  ['web/examples/shop', false],
  ['quickstart', false],
  ['demos/shop', false],
  ['apps/demo', true],
])('a project at %s is asked to be deployable: %s', async (root, isAsked) => {
  const files = { ...tsService(`const jwtSecret = ${KEY};`), ...image() };
  const placed = Object.fromEntries(
    Object.entries(files).map(([path, text]) => [`${root}/${path}`, text]),
  );
  const project = { name: 'shop', root, files: Object.keys(placed), targets: {} };
  const { fired } = await audit(placed, {}, { project });
  expect(fired).toContain('hardcoded-secret');
  for (const rule of ['container-runs-as-root', 'no-tests'])
    expect(fired.includes(rule)).toBe(isAsked);
});
