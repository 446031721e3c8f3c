import { normalPath } from './normal-path';
import { goMain, routesIn } from './testing/routes-in';

const EXPRESS = "import express, { Router } from 'express'; const app = express();";
const CHI = 'github.com/go-chi/chi/v5';
const GIN = 'github.com/gin-gonic/gin';

test.each([
  [
    'Express: a router from another file, and only the middleware before it',
    {
      'main.ts': `${EXPRESS} import orders from './orders'; app.use(log); app.use('/admin', staff); app.use('/v1', auth, orders); app.use(late);`,
      'orders.ts':
        "import { Router } from 'express'; const r = Router(); r.get('/', h); r.use(own); r.route('/:id').put([a, b], h).delete(h); export default r;",
    },
    ['DELETE /v1/{id} log auth own', 'GET /v1 log auth', 'PUT /v1/{id} log auth own a b'],
  ],
  [
    'Express: CommonJS',
    {
      'main.js':
        "const app = require('express')(); app.use('/a', require('./a')); require('./b')(app);",
      'a.js': "const r = require('express').Router(); r.get('/x', h); module.exports = r;",
      'b.js': "module.exports = function (app) { app.get('/b', h); };",
    },
    ['GET /a/x', 'GET /b'],
  ],
  [
    'Express: two routers from one factory',
    {
      'main.ts': `${EXPRESS} function make(guard) { const r = Router(); r.use(guard); return r; }
      const a = make(one); const b = make(two); a.get('/x', h); b.get('/y', h); app.use('/a', a); app.use('/b', b);`,
    },
    ['GET /a/x one', 'GET /b/y two'],
  ],
  [
    'Express: a table of mounts',
    {
      'main.ts': `${EXPRESS} const a = Router(); const b = Router(); a.get('/x', h); b.get('/y', h);
      [{ path: '/a', router: a }, { path: '/b', router: b }].forEach((each) => app.use(each.path, each.router));`,
    },
    ['GET /a/x', 'GET /b/y'],
  ],
  [
    'Express: a router in a class',
    {
      'main.ts': `${EXPRESS} class Orders { router = Router(); constructor() { this.router.get('/x', h); } } app.use('/a', new Orders().router);`,
    },
    ['GET /a/x'],
  ],
  [
    'Koa',
    {
      'main.ts': `import Koa from 'koa'; import Router from '@koa/router'; import mount from 'koa-mount';
      const app = new Koa(); const api = new Koa(); const outer = new Router({ prefix: '/v1' }); const inner = new Router();
      inner.post('orders.list', auth, h); outer.use('/shop', inner.routes()); api.use(log).use(outer.routes()); app.use(mount('/api', api));`,
    },
    ['POST /api/v1/shop/orders.list log auth'],
  ],
  [
    'Fastify: plugins and their scopes',
    {
      'main.ts': `import Fastify from 'fastify'; import fp from 'fastify-plugin'; const app = Fastify();
      app.register(fp(async (all) => { all.addHook('onRequest', log); }));
      app.register(async (shop) => { shop.get('/x', { preHandler: [own], schema }, h); shop.addHook('preHandler', auth); }, { prefix: '/v1' });
      app.route({ method: ['GET', 'PUT'], url: '/y', handler: h });`,
    },
    ['GET /v1/x log auth own', 'GET /y log', 'PUT /y log'],
  ],
  [
    'Fastify: folders',
    {
      'app.ts': `import Fastify from 'fastify'; import load from '@fastify/autoload';
        Fastify().register(load, { dir: join(__dirname, 'routes'), autoHooks: true });`,
      'routes/home.ts': "export default async function (app) { app.get('/', h); }",
      'routes/api/autohooks.ts':
        "export default async function (app) { app.addHook('onRequest', auth); }",
      'routes/api/tasks/index.ts': "export default async function (app) { app.get('/:id', h); }",
    },
    ['GET /', 'GET /api/tasks/{id} auth'],
  ],
  [
    'Hono',
    {
      'main.ts': `import { Hono } from 'hono'; const app = new Hono().basePath('/api'); const orders = new Hono().get('/:id{[0-9]+}', h);
      app.use('/orders', exact); app.use('/orders/*', auth); app.route('/orders', orders);`,
    },
    ['GET /api/orders/{id} auth'],
  ],
  [
    'chi',
    goMain(
      CHI,
      `r := chi.NewRouter(); r.Use(log); r.Mount("/admin", admin())
      r.Route("/v1", func(r chi.Router) { r.Get("/open", h); r.Group(func(r chi.Router) { r.Use(auth); r.With(own).Put("/{id}", h) }) })`,
      'func admin() chi.Router { r := chi.NewRouter(); r.Use(staff); r.Get("/", h); return r }',
    ),
    ['GET /admin log staff', 'GET /v1/open log', 'PUT /v1/{id} log auth own'],
  ],
  [
    'gin: one function for two groups',
    goMain(
      GIN,
      'r := gin.New(); add(r.Group("/v1", old), "/a"); add(r.Group("/v2"), "/b"); r.Use(late)',
      'func add(g *gin.RouterGroup, path string) { g.GET(path+"/:id", own, h) }',
    ),
    ['GET /v1/a/{id} old own', 'GET /v2/b/{id} own'],
  ],
  [
    'gin: a router in a field',
    goMain(
      GIN,
      's := &Server{router: gin.New()}; s.guard(); s.add()',
      'type Server struct { router *gin.Engine }\nfunc (s *Server) add() { s.router.POST("/x", h) }\nfunc (s *Server) guard() { s.router.Use(auth) }',
    ),
    ['POST /x auth'],
  ],
  [
    'echo',
    goMain(
      'github.com/labstack/echo/v4',
      'e := echo.New(); g := e.Group("/v1"); g.Use(auth); g.GET("/:id", h, own); e.Add("PUT", "/x", h)',
    ),
    ['GET /v1/{id} auth own', 'PUT /x'],
  ],
  [
    'Fiber, whose groups share their middleware',
    goMain(
      'github.com/gofiber/fiber/v2',
      'app := fiber.New(); api := app.Group("/api"); api.Get("/open", h); api.Group("/").Use(auth); api.Get("/x", h); app.Get("/y", h)',
    ),
    ['GET /api/open', 'GET /api/x auth', 'GET /y'],
  ],
  [
    'gorilla',
    goMain(
      'github.com/gorilla/mux',
      `r := mux.NewRouter(); api := r.PathPrefix("/api").Subrouter()
      api.HandleFunc("/{id:[0-9]+}", h).Methods("GET", "PUT"); api.Methods("POST").Path("/x").HandlerFunc(h); api.Use(auth)`,
    ),
    ['GET /api/{id} auth', 'POST /api/x auth', 'PUT /api/{id} auth'],
  ],
  [
    'net/http',
    goMain(
      'net/http',
      `api := http.NewServeMux(); api.HandleFunc("GET /orders/{id}", h); root := http.NewServeMux()
      root.Handle("/v1/", auth(http.StripPrefix("/v1", api))); root.HandleFunc("/files/", h); http.ListenAndServe(addr, log(root))`,
    ),
    ['ANY /files/* log', 'GET /v1/orders/{id} log auth'],
  ],
])('%s', async (_, files, expected) => {
  const { shown, routeGaps } = await routesIn(files);
  expect(shown).toEqual(expected);
  expect(routeGaps.map(({ why }) => why)).toEqual([]);
});

test.each([
  ["const r = Router(); r.get('/x', h);", 'where this router is mounted', false],
  ['app.get(process.env.WHERE, h);', "this route's path", true],
  [
    "const r = Router(); r.get('/x', h); app.use(settings.prefix, r);",
    'a prefix under this router',
    false,
  ],
])('the list says that it is not complete: %s', async (code, why, hidesRoutes) => {
  expect((await routesIn({ 'main.ts': EXPRESS + code })).routeGaps).toMatchObject([
    { why, hidesRoutes },
  ]);
});

test.each([
  ['a wrapper', 'const wrap = (fn) => (req, res) => fn(req, res);', 'wrap(list)'],
  [
    'a bound method',
    'class Orders { list() {} } const orders = new Orders();',
    'orders.list.bind(orders)',
  ],
  ['a factory', 'const make = (db) => function list() {};', 'make(db)'],
])('a handler is found through %s', async (_, declared, handler) => {
  const { routes } = await routesIn({
    'main.ts': `${EXPRESS} function list() {} ${declared} app.get('/x', ${handler});`,
  });
  expect(routes.map((route) => route.handler?.name)).toEqual(['list']);
});

test.each([
  ['/a/:id/', '/a/{id}'],
  ['/a/:id(\\d+)/:part?', '/a/{id}/{part?}'],
  ['/a/{id:[a-z]{2}}', '/a/{id}'],
  ['/a{/:id}', '/a/{id?}'],
  ['/a/{rest...}', '/a/*'],
  ['/a/*rest', '/a/*'],
  ['/a/{$}', '/a'],
])('%s is written %s', (path, expected) => {
  expect(normalPath(path).fullPath).toBe(expected);
});

test("a prefix that goes through the project's own wrapper is a gap", async () => {
  const { shown, routeGaps } = await routesIn(
    goMain(
      CHI,
      'm := &mux{chi.NewRouter()}\nm.Route("/a", func(m *mux) { m.Get("/x", func() {}) })',
      `type mux struct { inner chi.Router }
func (m *mux) Route(at string, fill func(*mux)) { m.inner.Route(at, func(c chi.Router) { fill(&mux{c}) }) }
func (m *mux) Get(at string, h func()) { m.inner.Get(at, h) }`,
    ),
  );
  expect(shown).toContain('GET /${}/x');
  expect(routeGaps.map(({ node }) => node.name)).toContain('Route');
});
