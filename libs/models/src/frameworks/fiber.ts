import type { Framework } from './framework';

export const fiber: Framework = {
  name: 'Fiber',
  module: /gofiber\/fiber#/,
  serves: /gofiber\/fiber#.*\.Listen(TLS|er|MutualTLS)?$/,
  verbs: /^(Get|Post|Put|Patch|Delete|Head|Options|All)$/,
  routing: {
    from: /gofiber\/fiber#(?!Ctx)/,
    makes: /gofiber\/fiber#New\(\)$/,
    steps: { Use: 'use', Mount: 'mount', Group: 'group', Route: 'group', Name: 'same' },
    sharedGroups: true,
  },
  provides: {
    'rate-limit': /fiber\/middleware\/limiter#New/,
    'security-headers': /(fiber\/middleware|gofiber)\/helmet#New/,
    'health-endpoint': /fiber\/middleware\/healthcheck#/,
    idempotency: /fiber\/middleware\/idempotency#New/,
    metrics: /fiberprometheus#|fiber\/middleware\/monitor#/,
    'api-docs': /gofiber\/(contrib\/)?swagger#|swaggo\/fiber-swagger#/,
    authentication: /gofiber\/(contrib\/)?jwt#|fiber\/middleware\/(keyauth|basicauth)#/,
  },
  cors: [{ from: /fiber\/middleware\/cors#New$/, openByDefault: true }],
};
