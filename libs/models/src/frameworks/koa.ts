import { SCRIPT_VERBS, type Framework } from './framework';

export const koa: Framework = {
  name: 'Koa',
  module: /^(koa|koa-router|@koa\/router)#/,
  serves: /^koa#.*\.listen$/,
  hosted: /^koa#$/,
  verbs: SCRIPT_VERBS,
  routing: {
    from: /^(koa|koa-router|@koa\/router)#(?!\w*Context|Request|Response)/,
    makes: /^(koa|koa-router|@koa\/router)#(Router)?\(\)$/,
    parts: /router/,
    steps: { use: 'use', prefix: 'prefix', routes: 'same', middleware: 'same' },
  },
  provides: {
    'rate-limit': /^koa2?-rate-?limit(er)?#/,
    'security-headers': /^koa-helmet#/,
    'input-validation': /^koa-(joi-router|parameter|bouncer|zod-router)#/,
    'structured-logger': /^koa-(pino|bunyan)-logger#/,
    'api-docs': /^(koa2-swagger-ui|koa-swagger-decorator)#/,
    authentication: /^koa-(jwt|passport|basic-auth)#/,
  },
  cors: [{ from: /^(@koa\/cors|koa2?-cors|kcors)#$/, openByDefault: true }],
};
