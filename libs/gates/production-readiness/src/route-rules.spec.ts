import { audit, go } from './testing/audit';

const GUARDS = `const signedIn = (req, res, next) => (req.user ? next() : res.sendStatus(401));
  const only = (role) => (req, res, next) => (req.user.role === role ? next() : res.sendStatus(403));`;
const express = (code, imports = '') => ({
  'src/main.ts': `import express, { Router } from 'express'; ${imports}
    const app = express(); const r = Router(); const h = (req, res) => res.json({}); ${code}; app.listen(1);`,
});
const guarded = (code) => express(code, GUARDS);
const chi = (body, more = '', imports = '') => ({
  'main.go': go(
    `net/http github.com/go-chi/chi/v5 ${imports}`,
    `func main() { r := chi.NewRouter()\n${body}\nhttp.ListenAndServe(":1", r) }\n${more}`,
  ),
});
const CHANGE = "r.put('/:id', (req) => prisma.banner.update({ where: { id: req.params.id } }));";
const HANDLE = 'func h(w http.ResponseWriter, r *http.Request)';
const logs = (code) => express(`app.post('/a', (req) => { ${code} })`);

describe.each([
  [
    'no-authentication',
    {
      "a guard's name on nothing": express(
        "const auth = (req, res, next) => next(); app.use(auth); app.post('/a', h)",
      ),
      'the same in Go': chi(
        'r.Use(Auth); r.Post("/a", h)',
        'func Auth(next http.Handler) http.Handler { return next }',
      ),
      'a guard that nothing uses': guarded("app.post('/a', h)"),
    },
    {
      'a guard under any name': guarded("const step = signedIn; app.use(step); app.post('/a', h)"),
      'middleware that cannot be read': express(
        "app.use(gate()); app.post('/a', h)",
        "import { gate } from '@acme/gate';",
      ),
    },
  ],
  [
    'unprotected-route',
    {
      'a forgotten guard': guarded(
        "app.post('/a', signedIn, h); app.put('/a/:id', signedIn, h); app.delete('/a/:id', h)",
      ),
    },
    {
      'a guard on the mount': guarded(
        "r.post('/a', only('x'), h); r.put('/a', only('x'), h); r.delete('/a', h); app.use('/shop', signedIn, r)",
      ),
    },
  ],
  [
    'no-ownership-check',
    { 'any signed-in caller': guarded(`${CHANGE} app.use('/banners', signedIn, r)`) },
    {
      'a role on the mount': guarded(`${CHANGE} app.use('/banners', only('staff'), r)`),
      'a role on the path': guarded(
        `${CHANGE} app.use('/site', only('staff')); app.use('/site/banners', r)`,
      ),
      'a role on the router': guarded(`r.use(only('staff')); ${CHANGE} app.use('/banners', r)`),
    },
  ],
  [
    'duplicate-route',
    {
      'a mount and a route': express("r.get('/:id', h); app.use('/a', r); app.get('/a/:key', h)"),
    },
    {
      'two patterns': chi('r.Get("/{id:[0-9]+}", h); r.Get("/{id:[a-z]+}", h)'),
      'two servers': express("const admin = express(); admin.get('/a', h); app.get('/a', h)"),
      'two routers that one function serves': chi(
        'a := chi.NewRouter(); a.Get("/x", h); b := chi.NewRouter(); b.Get("/x", h); serve(a); serve(b)',
        'func serve(inner http.Handler) { outer := chi.NewRouter(); outer.Handle("/*", inner) }',
      ),
      'two hosts': {
        'main.go': go(
          'github.com/gorilla/mux',
          'func main() { r := mux.NewRouter(); a := r.Host("a").Subrouter(); b := r.Host("b").Subrouter()\n' +
            'a.Handle("/x", h).Methods("GET"); b.Handle("/x", h).Methods("GET") }',
        ),
      },
      'middleware that skips a route': express(
        "const old = (req, res, next) => next(req.query.v ? 'route' : undefined); app.get('/a', old, h); app.get('/a', h)",
      ),
      'two branches': express("if (old) app.get('/a', h); else app.get('/a', h)"),
      'a handler that passes on': express(
        "app.get('/a', (req, res, next) => next()); app.get('/a', h)",
      ),
      'two queries': {
        'main.go': go(
          'github.com/gorilla/mux',
          'func main() { r := mux.NewRouter()\nr.Handle("/a", h).Methods("GET").Queries("x", "1")\nr.Handle("/a", h).Methods("GET") }',
        ),
      },
    },
  ],
  [
    'no-idempotency',
    {
      'a checkout with an amount': express("app.post('/checkout', (req) => take(req.body.amount))"),
      'a mounted payment': express("r.post('/', h); app.use('/payments', r)"),
    },
    { "Git's checkout": express("app.post('/checkout', (req) => git.checkout(req.body.branch))") },
  ],
  [
    'no-health-endpoint',
    { 'routes that were all read': express("app.get('/a', h)") },
    {
      'a mounted probe': express("r.get('/', h); app.use('/healthz', r)"),
      'a file for an unknown router': {
        ...express("app.get('/a', h)"),
        'src/routes/health.ts': 'export const get = () => 1;',
      },
      'a server that dispatches by itself': {
        'src/main.ts':
          "import http from 'node:http'; const find = (req) => table[req.url]; http.createServer((req) => find(req)()).listen(1);",
      },
      'a path that cannot be read': express('app.get(process.env.PROBE, h)'),
    },
  ],
  [
    'secret-in-log',
    {
      'a record built above': logs(
        'const fields = { password: req.body.password }; logger.info(fields);',
      ),
      'a chain': chi(
        'r.Post("/a", h)',
        `${HANDLE} { log.Info().Str("with", user.Password).Msg("login") }`,
        'github.com/rs/zerolog/log',
      ),
    },
    {
      "a Secret's name, by its key": logs('logger.info({ secretName: brokerSecret });'),
      "a Secret's name, by its source": logs(
        'const brokerSecret = spec.secretRef.name; logger.info(brokerSecret);',
      ),
      "a Secret's name, from a caller": express(
        'const tell = (secret) => logger.info(secret); tell(spec.secretName)',
      ),
      'a masked value': logs('const apiKey = mask(req.body.key); logger.info(apiKey);'),
    },
  ],
  [
    'http-call-without-timeout',
    {
      'one client of two': express(
        "const a = axios.create({ timeout: 1 }); const b = axios.create({}); app.get('/a', () => b.get(url))",
        "import axios from 'axios';",
      ),
      'a client from a function': chi(
        'r.Get("/a", h)',
        `func client() *http.Client { return &http.Client{} }\n${HANDLE} { client().Get(url) }`,
      ),
    },
    {
      'a limit in shared options': express(
        "const options = { timeout: 1 }; const a = axios.create(options); app.get('/a', () => a.get(url))",
        "import axios from 'axios';",
      ),
    },
  ],
  [
    'unverified-jwt',
    {
      'a guard that only decodes, beside code that verifies': express(
        "app.use((req, res, next) => { req.user = jwt.decode(req.headers.authorization); next(); }); app.get('/a', h); later(() => jwt.verify(link, key))",
        "import jwt from 'jsonwebtoken';",
      ),
    },
    {
      'claims read after a check': express(
        "app.use((req, res, next) => { jwt.verify(req.headers.authorization, key); next(); }); app.get('/a', (req) => jwt.decode(req.headers.authorization))",
        "import jwt from 'jsonwebtoken';",
      ),
    },
  ],
])('%s', (rule, reported, passed) => {
  test.each(Object.entries(reported))('reports %s', async (_, files) => {
    expect((await audit(files)).fired).toContain(rule);
  });
  test.each(Object.entries(passed))('passes %s', async (_, files) => {
    expect((await audit(files)).fired).not.toContain(rule);
  });
});

test('calls without a time limit are one warning for each client, and block under the ring profile', async () => {
  const files = express("app.get('/a', () => fetch(a));\napp.get('/b', () => fetch(b))");
  const blocking = async (options) =>
    (await audit(files, options)).findings
      .filter(({ rule }) => rule.endsWith('without-timeout'))
      .map((finding) => finding.blocking);
  expect([await blocking({}), await blocking({ profile: 'ring' })]).toEqual([
    [false],
    [true, true],
  ]);
});

test('a dimension says where it could not read, and is not scored', async () => {
  const { audit: scored } = await audit(
    express("app.use(gate()); app.post('/a', h)", "import { gate } from '@acme/gate';"),
  );
  expect(scored.dimensions[5]).toMatchObject({
    status: 'not assessed',
    reason: expect.stringContaining('src/main.ts:2'),
  });
});
