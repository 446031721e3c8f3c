import { auditAll as audit, go } from './testing/audit';

const EXPECTED = [
  'no-api-docs',
  'no-graceful-shutdown',
  'no-health-endpoint',
  'no-input-validation',
  'no-rate-limit',
  'no-security-headers',
  'no-structured-logger',
  'no-tracing',
  'open-cors',
  'unbounded-page-size',
  'unversioned-api',
];

const GO_BASICS =
  'os/signal log/slog go.opentelemetry.io/otel github.com/go-playground/validator/v10';
const FIBER = ['', '/middleware/helmet', '/middleware/limiter', '/middleware/healthcheck']
  .map((path) => `github.com/gofiber/fiber/v2${path}`)
  .join(' ');
const goBasics = (server) =>
  `slog.Info("up"); otel.SetTracerProvider(p); validator.New().Struct(x); signal.Notify(quit); ${server}.Shutdown(ctx)`;
const TS_BASICS =
  "import pino from 'pino'; import 'dd-trace/init'; pino(); process.once('SIGTERM', () => server.close());";
const main = (imports, body) => ({ 'main.go': go(imports, `func main() {\n${body}\n}`) });
const script = (code) => ({ 'src/main.ts': code });

/** For each framework, a service that has nothing and one that has everything. */
const SERVICES = {
  'net/http': [
    main(
      'net/http github.com/rs/cors',
      `mux := http.NewServeMux()
      mux.HandleFunc("POST /orders", func(w http.ResponseWriter, r *http.Request) { list(r.URL.Query().Get("limit")) })
      http.ListenAndServe(addr, cors.Default().Handler(mux))`,
    ),
    main(
      `net/http ${GO_BASICS} github.com/swaggo/http-swagger`,
      `mux := http.NewServeMux()
      mux.HandleFunc("GET /healthz", probe)
      mux.Handle("/docs/", httpswagger.Handler())
      mux.HandleFunc("POST /v1/orders", func(w http.ResponseWriter, r *http.Request) {
        w.Header().Set("X-Frame-Options", "DENY")
        if !limiter.Allow() { w.WriteHeader(http.StatusTooManyRequests) }
        size, _ := strconv.Atoi(r.URL.Query().Get("limit"))
        list(min(size, 100))
      })
      server := &http.Server{Handler: mux}
      go server.ListenAndServe(); ${goBasics('server')}`,
    ),
  ],
  chi: [
    main(
      'net/http github.com/go-chi/chi/v5 github.com/go-chi/cors',
      `r := chi.NewRouter()
      r.Use(cors.Handler(cors.Options{AllowedOrigins: []string{"https://*"}}))
      r.Post("/orders", func(w http.ResponseWriter, r *http.Request) { q := r.URL.Query(); list(q.Get("per_page")) })
      http.ListenAndServe(addr, r)`,
    ),
    main(
      `net/http ${GO_BASICS} github.com/go-chi/chi/v5 github.com/go-chi/chi/v5/middleware ` +
        `github.com/go-chi/httprate github.com/go-chi/docgen github.com/unrolled/secure`,
      `r := chi.NewRouter()
      r.Use(middleware.Heartbeat("/ping"), httprate.LimitAll(9, span), secure.New().Handler)
      r.Mount("/api/v2", orders); r.Post("/orders", create); docgen.PrintRoutes(r)
      go http.ListenAndServe(addr, r); ${goBasics('server')}`,
    ),
  ],
  gin: [
    main(
      'github.com/gin-gonic/gin github.com/gin-contrib/cors',
      `r := gin.Default()
      config := cors.DefaultConfig(); config.AllowAllOrigins = true; r.Use(cors.New(config))
      r.POST("/orders", func(c *gin.Context) { list(c.DefaultQuery("pageSize", "10")) })
      r.Run()`,
    ),
    main(
      `${GO_BASICS} github.com/gin-gonic/gin github.com/gin-contrib/secure github.com/swaggo/gin-swagger github.com/ulule/limiter/v3`,
      `r := gin.New()
      r.Use(secure.New(settings), limited(limiter.New(store, rate)))
      r.GET("/health", probe); r.GET("/swagger/*any", ginswagger.WrapHandler(files))
      r.Group("/v1").POST("/orders", create)
      go r.Run(); ${goBasics('server')}`,
    ),
  ],
  echo: [
    main(
      'github.com/labstack/echo/v4 github.com/labstack/echo/v4/middleware',
      `e := echo.New()
      e.Use(middleware.CORS())
      e.POST("/orders", func(c echo.Context) error { return list(c.QueryParam("limit")) })
      e.Start(addr)`,
    ),
    main(
      `${GO_BASICS} github.com/labstack/echo/v4 github.com/labstack/echo/v4/middleware github.com/swaggo/echo-swagger`,
      `e := echo.New()
      e.Use(middleware.Secure(), middleware.RateLimiter(store), middleware.CORSWithConfig(middleware.CORSConfig{AllowOrigins: origins}))
      e.GET("/livez", probe); e.GET("/swagger/*", echoswagger.WrapHandler); e.POST("/v1/orders", create)
      go e.Start(addr); ${goBasics('e')}`,
    ),
  ],
  Fiber: [
    main(
      'github.com/gofiber/fiber/v2 github.com/gofiber/fiber/v2/middleware/cors',
      `app := fiber.New()
      app.Use(cors.New(cors.Config{AllowHeaders: "Accept"}))
      app.Post("/orders", func(c *fiber.Ctx) error { return list(c.QueryInt("limit")) })
      app.Listen(addr)`,
    ),
    main(
      `${GO_BASICS} github.com/gofiber/swagger ${FIBER}`,
      `app := fiber.New()
      app.Use(helmet.New(), limiter.New(), healthcheck.New())
      app.Get("/swagger/*", swagger.HandlerDefault); app.Group("/api").Group("/v1").Post("/orders", create)
      go app.Listen(addr); ${goBasics('app')}`,
    ),
  ],
  Express: [
    script(`const web = require('express'); const app = web(); app.use(require('cors')());
      app.route('/orders').post((req) => { const { limit = 10 } = req.query; list(limit); }); app.listen(1);`),
    script(`import web from 'express'; import armour from 'helmet'; import { rateLimit as slow } from 'express-rate-limit';
      import { body } from 'express-validator'; import * as ui from 'swagger-ui-express'; ${TS_BASICS}
      const app = web(); const VERSION = 'v1'; app.use(armour(), slow()); app.use('/docs', ui.serve); app.use(\`/api/\${VERSION}\`, orders);
      app.get('/healthz', probe); orders.post('/orders', body('sku').notEmpty(), create); const server = app.listen(1);`),
  ],
  Fastify: [
    script(`import Fastify from 'fastify'; const app = Fastify({ logger: false }); app.register(import('@fastify/cors'), { origin: true });
      app.route({ method: 'POST', url: '/orders', handler: (request) => list(request.query.limit) }); app.listen({ port: 1 });`),
    script(`import Fastify from 'fastify'; import helmet from '@fastify/helmet'; import swagger from '@fastify/swagger';
      import grace from 'close-with-grace'; import 'dd-trace/init';
      const app = Fastify({ logger: true }); app.register(helmet).register(swagger).register(require('@fastify/rate-limit')); grace(() => app.close());
      app.register(orders, { prefix: '/v1' }); app.get('/health', probe);
      app.post('/orders', { schema: { querystring: { properties: { limit: { type: 'integer', maximum: 50 } } } } }, (request) => list(request.query.limit));
      app.listen({ port: 1 });`),
  ],
  NestJS: [
    script(`import { NestFactory } from '@nestjs/core'; import { Controller, Post, Query } from '@nestjs/common';
      import { ThrottlerModule } from '@nestjs/throttler';
      @Controller('orders') export class Orders { @Post() list(@Query('limit') limit: number) { return list(limit); } }
      async function start() { const app = await NestFactory.create([ThrottlerModule.forRoot()]);
      app.enableCors({ credentials: true }); await app.listen(1); } start();`),
    script(`import { NestFactory, APP_GUARD } from '@nestjs/core';
      import { Controller, Get, Module, ValidationPipe } from '@nestjs/common'; import { ThrottlerGuard } from '@nestjs/throttler';
      import { SwaggerModule } from '@nestjs/swagger'; import { LoggerModule } from 'nestjs-pino'; import helmet from 'helmet'; import 'dd-trace/init';
      @Controller('health') export class Health { @Get() check() {} }
      class PageQuery { @Max(50) limit: number; }
      @Module({ imports: [LoggerModule.forRoot()], providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }] }) class App {}
      async function start() { const app = await NestFactory.create(App); app.use(helmet()); app.useGlobalPipes(new ValidationPipe());
        app.enableShutdownHooks(); app.enableVersioning(); SwaggerModule.setup('docs', app, document); await app.listen(1); } start();`),
  ],
  Koa: [
    script(`import Koa from 'koa'; import cors from '@koa/cors'; const app = new Koa(); app.use(cors({ origin: (ctx) => ctx.get('Origin') }));
      router.post('/orders', (ctx) => list(ctx.query.limit)); app.listen(1);`),
    script(`import Koa from 'koa'; import Router from '@koa/router'; import helmet from 'koa-helmet';
      import limit from 'koa-ratelimit'; import Joi from 'joi'; import { koaSwagger } from 'koa2-swagger-ui'; ${TS_BASICS}
      const app = new Koa(); app.use(helmet()).use(limit()).use(koaSwagger()); const router = new Router({ prefix: '/v1' });
      router.get('/health', probe); router.post('/orders', (ctx) => Joi.attempt(ctx.request.body, order)); const server = app.listen(1);`),
  ],
  Hono: [
    script(`import { Hono } from 'hono'; import { cors } from 'hono/cors'; const app = new Hono(); app.use('*', cors());
      app.post('/orders', (c) => list(c.req.query('limit'))); export default app;`),
    script(`import { Hono } from 'hono'; import { serve } from '@hono/node-server';
      import { secureHeaders } from 'hono/secure-headers'; import { rateLimiter } from 'hono-rate-limiter';
      import { zValidator } from '@hono/zod-validator'; import { swaggerUI } from '@hono/swagger-ui'; ${TS_BASICS}
      const app = new Hono().basePath('/v1'); app.use(secureHeaders(), rateLimiter()); app.get('/ui', swaggerUI());
      app.get('/health', probe).post('/orders', zValidator('json', order), create); const server = serve(app);`),
  ],
};

test.each(Object.entries(SERVICES))(
  '%s: a bare service lacks it all, and a whole one lacks nothing',
  async (name, services) => {
    const [bare, whole] = [await audit(services[0]), await audit(services[1])];
    expect([bare.audit.kind, whole.audit.kind]).toEqual(['service', 'service']);
    expect(bare.audit.stack).toContain(name);
    expect(EXPECTED.filter((rule) => !bare.fired.includes(rule))).toEqual([]);
    expect(EXPECTED.filter((rule) => whole.fired.includes(rule))).toEqual([]);
  },
);
