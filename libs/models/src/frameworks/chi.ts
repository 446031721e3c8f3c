import type { Framework } from './framework';

export const chi: Framework = {
  name: 'chi',
  module: /go-chi\/chi#/,
  verbs: /^(Get|Post|Put|Patch|Delete|Head|Options|Handle|HandleFunc)$/,
  routing: {
    from: /go-chi\/chi#/,
    makes: /go-chi\/chi#New(Router|Mux)\(\)$/,
    steps: { Use: 'use', Mount: 'mount', Route: 'group', Group: 'subgroup', With: 'subgroup' },
  },
  provides: {
    'rate-limit': /go-chi\/httprate#|go-chi\/chi\/middleware#Throttle/,
    'health-endpoint': /go-chi\/chi\/middleware#Heartbeat/,
    'structured-logger': /go-chi\/httplog#/,
    'api-docs': /go-chi\/docgen#/,
    authentication: /go-chi\/jwtauth#|go-chi\/chi\/middleware#BasicAuth/,
  },
  cors: [{ from: /go-chi\/cors#(Handler|New|AllowAll)$/, openByDefault: true }],
};
