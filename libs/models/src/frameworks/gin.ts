import type { Framework } from './framework';

export const gin: Framework = {
  name: 'gin',
  module: /gin-gonic\/gin#/,
  serves: /gin-gonic\/gin#.*\.Run(TLS|Listener|Unix)?$/,
  verbs: /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|Any)$/,
  routing: {
    from: /gin-gonic\/gin#(?!Context)/,
    makes: /gin-gonic\/gin#(New|Default)\(\)$/,
    steps: { Use: 'use', Group: 'group', Handler: 'same' },
  },
  provides: {
    'rate-limit': /gin-rate-limit#|ulule\/limiter.*#/,
    'security-headers': /gin-contrib\/secure#|gin-helmet#/,
    'graceful-shutdown': /gin-contrib\/graceful#|fvbock\/endless#/,
    'api-docs': /swaggo\/gin-swagger#/,
    authentication: /appleboy\/gin-jwt#|gin-gonic\/gin#BasicAuth/,
    // Binding checks the `binding` tags of the struct that it fills.
    'input-validation': (code) =>
      code.named('call', /^(Should|Must)?Bind/).length > 0
        ? code.named('string', /\bbinding:"[^"-]/)
        : [],
  },
  cors: [
    { from: /gin-contrib\/cors#Default$/, openByDefault: true },
    { from: /gin-contrib\/cors#New$/, openByDefault: false },
  ],
};
