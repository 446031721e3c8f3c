import { anyOf, anyWord } from '#core';
import type { Capability } from '../options';

const SHUTDOWN_PACKAGE = anyWord(`close-with-grace http-graceful-shutdown @godaddy/terminus
  lightship graceful-server @gquittet/graceful-server`);
const GO_LOGGER = anyWord(String.raw`rs/zerolog(/\w+)? [sS]irupsen/logrus go-kit/(kit/)?log
  hashicorp/go-hclog apex/log charmbracelet/log go-logr/logr`);
/** Packages that give a capability under any framework, as patterns over origins. */
export const PACKAGES: Partial<Record<Capability, RegExp>> = {
  'graceful-shutdown': anyOf([
    new RegExp(`^${SHUTDOWN_PACKAGE}#`),
    /ory\/graceful#|^[\w.-]+\.\w+\/.*#GracefulShutdown$|^go\.uber\.org\/fx#New\(\)\.Run/,
  ]),
  'health-endpoint': /^lightship#|grpc_health_v1#RegisterHealthServer/,
  'rate-limit': /^(rate-limiter-flexible|@upstash\/ratelimit)#/,
  'structured-logger': anyOf([
    /^(pino(-http)?|winston|express-winston|bunyan|tslog|roarr|@logtape\/logtape|@aws-lambda-powertools\/logger)#/,
    /^(log\/slog|golang\.org\/x\/exp\/slog|go\.uber\.org\/zap)#/,
    new RegExp(`${GO_LOGGER}#`),
  ]),
  tracing: anyOf([
    /^@opentelemetry\/(sdk-(node|trace-\w+)#|auto-instrumentations-node|api#trace)/,
    /^(dd-trace|elastic-apm-node|newrelic|aws-xray-sdk[\w-]*|@vercel\/otel|jaeger-client|applicationinsights)#/,
    /^go\.opentelemetry\.io\/(otel#(Tracer|SetTracerProvider)|otel\/sdk\/trace#|contrib\/instrumentation)/,
    /\/otel(fiber|chi|gin|echo)#|opentracing-go#|dd-trace-go.*#|newrelic\/go-agent/,
    /go\.elastic\.co\/apm|opencensus\.io\/(trace|plugin)/,
  ]),
  metrics: anyOf([
    /^(prom-client|hot-shots|@opentelemetry\/(sdk-metrics|exporter-(prometheus|metrics.*)))#/,
    /^@opentelemetry\/api#metrics|prometheus\/client_golang.*#|prometheus#/,
    /^go\.opentelemetry\.io\/otel(#Meter|\/(sdk\/)?metric#)|statsd#|^expvar#/,
    /VictoriaMetrics\/metrics#/,
  ]),
  'circuit-breaker':
    /^(opossum|cockatiel|brakes)#|(gobreaker|hystrix|circuitbreaker|go-resiliency\/breaker|cep21\/circuit)#/,
  authentication: anyOf([
    /^(passport|better-auth|@clerk\/[\w-]+|next-auth|lucia|openid-client|@auth\/\w+)#/,
    /^(jsonwebtoken#verify|jose#jwtVerify)|jwt(-go)?#(Parse|NewParser)|go-oidc.*#/,
    /lestrrat-go\/jwx.*#|paseto#|casbin#|#Request\.BasicAuth$/,
  ]),
  'api-docs': anyOf([
    // Whatever generates or serves a description says so in its name. A client's generator serves none.
    /^(?![^#]*(fetch|client|typescript|parser|types|go-openapi))[^#]*(openapi|swagger|redoc)[^#]*#/i,
    /^(@scalar\/[\w-]+|trpc-(panel|ui)|@ts-rest\/open-api)#|swaggo\/swag#|go-fuego\/fuego#|ogen-go\/ogen/,
    // A GraphQL server describes itself.
    /^(@apollo\/server|apollo-server[\w-]*|graphql-yoga|mercurius|@nestjs\/graphql)#|gqlgen\/graphql\/handler#/,
  ]),
  'security-headers':
    /^(next-safe|next-secure-headers|nosecone|@nosecone\/\w+|@next-safe\/middleware)#/,
};

const GO_VALIDATOR = anyWord(`go-playground/validator ozzo-validation govalidator
  gookit/validate beego.*/validation protovalidate(-go)?`);
/** Libraries that check data against a schema. They count only where they see requests. */
export const VALIDATORS = anyOf([
  /^(zod(\/v\d)?|joi|@hapi\/joi|yup|valibot|ajv|superstruct|arktype|typia|validatorjs|@vinejs\/vine)#/,
  /^class-validator#validate/,
  new RegExp(`${GO_VALIDATOR}#`),
  // Interceptors that check each message against the rules in its schema.
  /(interceptors|middleware|connectrpc(\.com)?|bufbuild)(\/v\d)?\/(proto)?validat(e|or)#/,
]);
