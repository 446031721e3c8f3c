import { SCRIPT_VERBS, type Framework } from './framework';

export const hono: Framework = {
  name: 'Hono',
  module: /^(hono|@hono\/(zod-openapi|node-server))#/,
  serves: /^@hono\/node-server#serve$|^hono\/[\w-]+#handle$/,
  // Workers and Bun serve the default export.
  hosted: /^(hono#Hono|@hono\/zod-openapi#OpenAPIHono)$/,
  verbs: SCRIPT_VERBS,
  routing: {
    from: /^(hono(\/(tiny|quick))?#Hono|@hono\/zod-openapi#OpenAPIHono)/,
    makes: /^(hono(\/(tiny|quick))?#Hono|@hono\/zod-openapi#OpenAPIHono)\(\)$/,
    steps: {
      use: 'use',
      route: 'mount',
      basePath: 'group',
      openapi: 'described',
      onError: 'same',
      notFound: 'same',
    },
    exactUse: true,
  },
  provides: {
    'rate-limit': /^(hono-rate-limiter|@hono-rate-limiter\/\w+)#/,
    'security-headers': /^hono\/secure-headers#/,
    'input-validation':
      /^(hono\/validator|@hono\/[\w-]+-validator)#|^@hono\/zod-openapi#createRoute/,
    'structured-logger': /^hono-pino#/,
    'api-docs':
      /^(@hono\/swagger-ui|hono-openapi|@scalar\/hono-api-reference)#|^@hono\/zod-openapi#createRoute/,
    authentication: /^hono\/(jwt|jwk|bearer-auth|basic-auth)#|^@hono\/[\w-]*auth[\w-]*#/,
    metrics: /^@hono\/prometheus#/,
    tracing: /^@hono\/otel#/,
  },
  cors: [{ from: /^hono\/cors#cors$/, openByDefault: true }],
};
