import type { Framework } from './framework';

export const echo: Framework = {
  name: 'echo',
  module: /labstack\/echo#/,
  serves: /labstack\/echo#.*\.Start(TLS|AutoTLS|Server)?$/,
  verbs: /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|Any)$/,
  routing: {
    from: /labstack\/echo#(?!Context)/,
    makes: /labstack\/echo#New(WithConfig)?\(\)$/,
    steps: { Use: 'use', Pre: 'use', Group: 'group' },
    handlerFirst: true,
  },
  provides: {
    'rate-limit': /labstack\/echo\/middleware#RateLimiter/,
    'security-headers': /labstack\/echo\/middleware#Secure/,
    'api-docs': /swaggo\/echo-swagger#/,
    authentication: /labstack\/echo-jwt#|labstack\/echo\/middleware#(JWT|KeyAuth|BasicAuth)/,
  },
  cors: [{ from: /labstack\/echo\/middleware#CORS(WithConfig)?$/, openByDefault: true }],
};
