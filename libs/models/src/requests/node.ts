import type { InputGiver, RequestModel } from './request-model';

const PLAIN = {
  query: /^query(?![\w(])/,
  path: /^params?\b/,
  body: /^(body\b|on\(data\))/,
  header: /^(headers?\b|get\()/,
  cookie: /^cookies\b/,
  url: /^(url|originalUrl|path)\b/,
};

export const express: RequestModel = {
  frameworks: ['Express', 'NestJS'],
  types: /^express(-serve-static-core)?#Request$/,
  inputs: PLAIN,
  response: { position: 1, type: 'express#Response' },
};

const fastify: RequestModel = {
  frameworks: ['Fastify'],
  types: /^fastify#FastifyRequest$/,
  inputs: PLAIN,
  response: { position: 1, type: 'fastify#FastifyReply' },
};

const nodeHttp: RequestModel = {
  frameworks: ['node:http'],
  types: /^https?#IncomingMessage$/,
  inputs: PLAIN,
  response: { position: 1, type: 'http#ServerResponse' },
};

const nextPages: RequestModel = {
  frameworks: ['Next.js pages'],
  types: /^next#NextApiRequest$/,
  inputs: PLAIN,
  response: { position: 1, type: 'next#NextApiResponse' },
};

const koa: RequestModel = {
  frameworks: ['Koa'],
  types: /^koa#(Parameterized)?Context$|^(@koa\/|koa-)router#RouterContext$/,
  inputs: {
    query: /^(request\.)?query\b/,
    path: /^params\b/,
    body: /^request\.body\b/,
    header: /^(request\.)?(headers?\b|get\()/,
    cookie: /^cookies\.get\(/,
    url: /^(request\.)?(url|path)\b/,
  },
};

const hono: RequestModel = {
  frameworks: ['Hono'],
  types: /^hono#Context$/,
  inputs: {
    query: /^req\.(quer(y|ies)\(|valid\(query)/,
    path: /^req\.(param\(|valid\(param)/,
    body: /^req\.(json|text|formData|parseBody|valid)\(/,
    header: /^req\.header\(/,
    url: /^req\.(url|path)\b/,
  },
  response: { position: 0, type: 'hono#Context' },
};

const fetchInputs = (prefix: string): RequestModel['inputs'] => ({
  query: new RegExp(`^${prefix}(url|nextUrl)\\.searchParams\\b`),
  body: new RegExp(`^${prefix}(json|text|formData)\\(`),
  header: new RegExp(`^${prefix}headers\\b`),
  cookie: new RegExp(`^${prefix}cookies\\b`),
  url: new RegExp(`^${prefix}(url|nextUrl)\\.pathname\\b`),
});

const next: RequestModel = {
  frameworks: ['Next.js'],
  types: /^next\/server#NextRequest$/,
  inputs: fetchInputs(''),
};
const nextParameters: RequestModel = {
  frameworks: ['Next.js'],
  position: 1,
  inputs: { path: /^params\b/ },
};

const remix: RequestModel = {
  frameworks: ['Remix'],
  types: /^(@remix-run\/[\w-]+|react-router)#(Loader|Action)FunctionArgs$/,
  inputs: { ...fetchInputs(String.raw`request\.`), path: /^params\b/ },
};

const trpc: RequestModel = { frameworks: ['tRPC'], inputs: { body: /^input\b/ } };

const lambda: RequestModel = {
  types: /^aws-lambda#APIGatewayProxyEvent(V2)?$/,
  inputs: {
    query: /^queryStringParameters\b/,
    path: /^pathParameters\b/,
    body: /^body\b/,
    header: /^headers\b/,
  },
};

export const NODE_REQUESTS = [
  express,
  fastify,
  nodeHttp,
  nextPages,
  koa,
  hono,
  next,
  nextParameters,
  remix,
  trpc,
  lambda,
];

export const INPUT_DECORATORS: InputGiver[] = [
  { origin: /^@nestjs\/common#Query$|^(tsoa|routing-controllers)#Query(Params?)?$/, kind: 'query' },
  { origin: /^(@nestjs\/common|routing-controllers)#Param$|^tsoa#Path$/, kind: 'path' },
  {
    origin:
      /^(@nestjs\/common|tsoa|routing-controllers)#Body$|^@nestjs\/graphql#Args$|^type-graphql#Args?$/,
    kind: 'body',
  },
  { origin: /^@nestjs\/common#Headers$/, kind: 'header' },
];

/** They make a parameter the whole request, or the response, as Express has them. */
export const REQUEST_DECORATOR = /^@nestjs\/common#Req(uest)?$/;
export const RESPONSE_DECORATOR = /^@nestjs\/common#Res(ponse)?$/;

export const NODE_INPUT_FUNCTIONS: InputGiver[] = [
  { origin: /^h3#getQuery$/, kind: 'query' },
  { origin: /^h3#getRouterParams?$/, kind: 'path' },
  { origin: /^h3#readBody$/, kind: 'body' },
  { origin: /^next\/headers#headers$/, kind: 'header' },
];
