import type { Framework } from './framework';

/** The standard library, with the routers and middleware that are written for it alone. */
export const netHttp: Framework = {
  name: 'net/http',
  module: /^net\/http#(ListenAndServe|Serve|Handle|NewServeMux)|gorilla\/mux#|httprouter#/,
  serves: /^net\/http#(Server\.)?(ListenAndServe|Serve)(TLS)?$/,
  verbs: /^(Handle|HandleFunc|HandlerFunc|GET|POST|PUT|PATCH|DELETE|Get|Post|Put|Patch|Delete)$/,
  provides: {
    'rate-limit': /tollbooth.*#|ulule\/limiter.*#|throttled#|go-limiter.*#|redis_rate#/,
    'security-headers': /unrolled\/secure#New/,
    'health-endpoint':
      /alexliesenfeld\/health#NewHandler|heptiolabs\/healthcheck#New|hellofresh\/health-go#New/,
    'api-docs': /swaggo\/http-swagger#|danielgtaylor\/huma#Register|swaggest\/|go-openapi\/runtime/,
    'input-validation': /danielgtaylor\/huma#Register|nethttp-middleware#|openapi3filter#Validate/,
  },
  cors: [
    { from: /rs\/cors(\/wrapper\/gin)?#(New|Default|AllowAll)$/, openByDefault: true },
    { from: /ozzo-routing\/cors#AllowAll$/, openByDefault: true },
    { from: /gorilla\/handlers#CORS$/, openByDefault: true },
  ],
};
