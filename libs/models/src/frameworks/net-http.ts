import type { Framework } from './framework';

/** The standard library, with the routers and middleware that are written for it alone. */
export const netHttp: Framework = {
  name: 'net/http',
  module: /^net\/http#(ListenAndServe|Serve|Handle|NewServeMux)|gorilla\/mux#|httprouter#/,
  serves: /^net\/http#(Server\.)?(ListenAndServe|Serve)(TLS)?$/,
  verbs:
    /^(Handle|HandleFunc|Handler|HandlerFunc|GET|POST|PUT|PATCH|DELETE|Get|Post|Put|Patch|Delete)$/,
  routing: {
    from: /^net\/http#(Handle|(New|Default)?ServeMux)|gorilla\/mux#|httprouter#/,
    makes:
      /^net\/http#(NewServeMux\(\)|ServeMux|)$|gorilla\/mux#NewRouter\(\)$|httprouter#New\(\)$/,
    steps: {
      Use: 'use',
      Path: 'path',
      PathPrefix: 'path',
      Subrouter: 'subgroup',
      NewRoute: 'same',
      Name: 'same',
      StrictSlash: 'same',
      SkipClean: 'same',
      UseEncodedPath: 'same',
      Methods: 'methods',
      Host: 'constraint',
      Queries: 'constraint',
      Headers: 'constraint',
      MatcherFunc: 'constraint',
    },
    subtrees: /^net\/http#/,
    anyOrder: true,
  },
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
