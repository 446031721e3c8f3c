import { anyOf } from '#core';

/** Middleware and calls that establish who is calling, besides those that a framework declares. */
export const AUTHENTICATES = anyOf([
  /^(passport|koa-passport|@fastify\/passport)#.*authenticate/,
  /^(better-auth|@clerk\/[\w-]+|next-auth|lucia|@auth\/\w+|@auth0\/[\w-]+|supertokens-node|keycloak-connect)(\/[\w/-]+)?#/,
  /^(jsonwebtoken#verify|jose#jwtVerify|@nestjs\/jwt#JwtService\.verify|basic-auth#|connect-ensure-login#)/,
  /\.(verifyIdToken|jwtVerify|auth\.getUser)(\(\))?$/,
  /jwt(-go)?#(Parse|ParseWithClaims|NewParser\(\)\.Parse(WithClaims)?)(\(\))?$|go-oidc.*Verif|go-jwt-middleware#/,
  /lestrrat-go\/jwx.*#(Parse|Verify)|paseto#|#Request\.BasicAuth/,
]);

/** Libraries that decide what a caller may do. */
export const AUTHORIZES =
  /casbin[\w/-]*#|^(@casl\/\w+|accesscontrol|express-jwt-(permissions|authz)|@openfga\/sdk|oso)#|#(requiredScopes|claimCheck)/;

/** Packages of middleware that let every caller in. A framework's own middleware is such, unless it authenticates. */
export const LETS_ALL_IN = anyOf([
  /^(cors|helmet|morgan|compression|multer|csurf|hpp|nocache|response-time|method-override|passport|zod|celebrate|nestjs-cls)#/,
  /^((body|cookie)-parser|(express|cookie|koa)-session|serve-(static|favicon)|pino-http|express-async-handler)#/,
  /^(express-(winston|validator|rate-limit|fileupload|useragent)|koa-(body\w*|logger|compress|static|helmet|useragent))#/,
  /^(express|koa|koa-router|fastify|hono|h3|next|@(koa|fastify|hono|nestjs|sentry|opentelemetry|trpc)\/[\w-]+)(\/[\w/-]+)?#/,
  /^net\/http#|^go\.opentelemetry\.io\/|\/(go-chi|gin-gonic|gin-contrib|labstack|gofiber|gorilla|rs|prometheus|getsentry)\//,
]);

/** The names of the headers, cookies and parameters that carry a credential. */
export const CREDENTIAL_KEY =
  /^(authorization|cookie|bearer ?|(x-)?([\w-]*[-_])?(api[-_]?key|(?<![cx]srf[-_])token|secret|signature(-256)?))$/i;

/** The properties in which middleware leaves the caller on a request. */
export const CALLER_KEY =
  /^(user|currentUser|auth|session|principal|claims|account|user_?id|isAuthenticated|signedCookies|cookies)$/i;

/** The calls that read a cookie, or what earlier middleware left in a request's context. */
export const READS_CONTEXT =
  /^context#Context\.Value$|#(Request|Context|Ctx)\.(Context\(\)\.Value|Cookies?|MustGet|Get(String|Int\w*)?|Locals|Value)$|sessions#|^next\/headers#cookies/;

export const VERIFIES_JWT =
  /^jsonwebtoken#verify|^jose#jwtVerify|jwt(-go)?#(NewParser\(\)\.)?Parse(WithClaims)?$|^(passport|express|koa)-jwt#|JwtService\.verify|go-oidc.*Verif/;

export const DECODES_JWT =
  /^(jsonwebtoken#decode|jose#decodeJwt|jwt-decode#(jwtDecode)?|@nestjs\/jwt#JwtService\.decode|hono\/jwt#decode)$|\.ParseUnverified$|jwx.*#ParseInsecure$/;

/** Libraries that take or send payments. */
export const PAYMENTS =
  /^(stripe|braintree|square|razorpay|@(paypal|adyen|mollie|paddle)\/[\w-]+)#|stripe-go|braintree-go|adyen-go|plutov\/paypal/;

/** What a plugin adds to an application, as in `app.authenticate`, has the framework's origin and any behaviour. */
export const ADDED_BY_PLUGINS = /^fastify#.*\.\w+(\(\))?$/;

/** Calls that put the guards which they are given before a route. */
export const APPLIES_GUARDS = /^@nestjs\/common#UseGuards/;
