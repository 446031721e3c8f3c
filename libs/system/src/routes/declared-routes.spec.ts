import { dependingOn, routesIn } from './testing/routes-in';

const NEST = `import { NestFactory, RouterModule, APP_GUARD } from '@nestjs/core';
  import { Controller, Get, Module, UseGuards, Version, VersioningType } from '@nestjs/common';`;

test.each([
  [
    'NestJS',
    {
      'main.ts': `${NEST}
      @Controller('orders') @UseGuards(Staff) class Orders { @Get(':id') one() {} @Version('2') @Get() all() {} }
      @Controller('health') class Health { @Get() check() {} }
      @Module({ controllers: [Orders] }) class Shop { configure(consumer) { consumer.apply(Log).forRoutes(Orders); } }
      @Module({ imports: [RouterModule.register([{ path: 'shop', module: Shop }])], providers: [{ provide: APP_GUARD, useClass: Auth }] }) class App {}
      const app = await NestFactory.create(App);
      app.setGlobalPrefix('api', { exclude: ['health'] }); app.enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });`,
    },
    [
      'GET /api/v1/shop/orders/{id} Log Auth Staff',
      'GET /api/v2/shop/orders Log Auth Staff',
      'GET /v1/health Auth',
    ],
  ],
  [
    'Next.js',
    {
      ...dependingOn('next'),
      'src/app/(shop)/api/orders/[id]/route.ts':
        'export async function GET() {} export const PUT = signedIn(async () => {});',
      'src/app/files/[...path]/route.ts': 'const serve = () => {}; export { serve as GET };',
      'src/app/_old/route.ts': 'export function GET() {}',
      'src/middleware.ts':
        "export function middleware() {} export const config = { matcher: ['/api/:path*'] };",
    },
    ['GET /api/orders/{id} middleware', 'GET /files/*', 'PUT /api/orders/{id} middleware signedIn'],
  ],
  [
    'Next.js pages',
    {
      ...dependingOn('next'),
      'pages/api/orders/index.ts':
        "export default function handle(req) { if (req.method === 'POST') add(); }",
      'pages/api/healthz.ts': 'export default () => {};',
      'pages/about.tsx': 'export default () => null;',
    },
    ['ANY /api/healthz', 'POST /api/orders'],
  ],
  [
    'Remix',
    {
      ...dependingOn('@remix-run/node'),
      'app/routes/_shop.orders.$id.tsx':
        'export const loader = () => 1; export function action() {}',
      'app/routes/api+/report[.]csv.ts': 'export const loader = () => 1;',
      'app/routes/tags.ts':
        "export const action = ({ request }) => request.method.toUpperCase() === 'PUT';",
      'app/routes/files.$/route.ts': 'export const loader = () => 1;',
    },
    ['GET /api/report.csv', 'GET /files/*', 'GET /orders/{id}', 'POST /orders/{id}', 'PUT /tags'],
  ],
  [
    'Remix',
    {
      ...dependingOn('@react-router/dev'),
      'app/routes.ts':
        "import { route, prefix } from '@react-router/dev/routes'; export default [...prefix('shop', [route(':id', './order.tsx')])];",
      'app/order.tsx': 'export const loader = () => 1;',
    },
    ['GET /shop/{id}'],
  ],
  [
    'Nuxt',
    { ...dependingOn('nuxt'), 'server/api/orders/[id].put.ts': 'export default () => 1;' },
    ['PUT /api/orders/{id}'],
  ],
  [
    'SvelteKit',
    {
      ...dependingOn('@sveltejs/kit'),
      'src/routes/orders/[id=int]/+server.ts': 'export function GET() {}',
    },
    ['GET /orders/{id}'],
  ],
  [
    'tRPC',
    {
      'trpc.ts': `import { initTRPC } from '@trpc/server'; const t = initTRPC.context().create();
      export const router = t.router; export const open = t.procedure; export const closed = open.use(signedIn);`,
      'main.ts': `import { fetchRequestHandler } from '@trpc/server/adapters/fetch'; import { router, open, closed } from './trpc';
      const orders = router({ list: open.query(() => []), lines: { add: closed.input(line).mutation(() => 1) } });
      fetchRequestHandler({ endpoint: '/api/trpc', router: router({ orders }) });`,
    },
    ['GET /api/trpc/orders.list', 'POST /api/trpc/orders.lines.add signedIn'],
  ],
])('the routes of %s', async (name, files, expected) => {
  const { shown, routes, routeGaps } = await routesIn(files);
  expect(shown).toEqual(expected);
  expect([...new Set(routes.map(({ framework }) => framework.name))]).toEqual([name]);
  expect(routeGaps.map(({ why }) => why)).toEqual([]);
});
