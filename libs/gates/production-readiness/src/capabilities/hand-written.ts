import type { Location } from '#core';
import type { Node } from '#languages';
import { topOf } from '../dimension';
import type { Capability } from '../options';
import type { CapabilityFacts, ReadinessFacts } from '../readiness-facts';
import { authentication } from './authentication';
import { gracefulShutdown } from './graceful-shutdown';
import { inputValidation } from './input-validation';
import { answers } from './responses';
import { installed, mounts, pathsCompared, pathsMatching } from './routing';
import { securityHeaders } from './security-headers';
import { structuredLogger } from './structured-logger';

type Finder = (facts: CapabilityFacts) => readonly (Node | Location)[];

const HEALTH_PATH =
  /(^|\/)(_*health[\w-]*|livez?|liveness|alive|readyz?|readiness|ping|heartbeat)(\/|$)|^(\/api)?(\/v\d+)?\/(status|up)$/i;

const HEALTH_FILE =
  /(^|\/)(routes|pages|api)\/(.*\/)?(health[\w-]*|livez|readyz)(\.get|\/index|\/route)?\.\w+$/;

function tracingFlags({
  wide,
  packageJsons,
  dockerfiles,
}: Pick<ReadinessFacts, 'dockerfiles' | 'packageJsons' | 'wide'>): (Node | Location)[] {
  const agent =
    /auto-instrumentations-node\/register|dd-trace\/(init|register|initialize)|elastic-apm-node\/start|^newrelic$|(-r|--require) newrelic/;
  return [
    ...wide.files.flatMap(({ imports }) =>
      imports.filter(({ module }) => agent.test(module)).map(({ node }) => node),
    ),
    ...wide.named('property', /^([tT]racesSampleRate|tracesSampler)$/),
    ...packageJsons.flatMap(({ path, content }) =>
      agent.test(content.scripts.start ?? '') ? (topOf(path) ?? []) : [],
    ),
    ...dockerfiles.flatMap(({ path, shipped }) =>
      shipped
        .flatMap(({ instructions }) => instructions)
        .filter(({ text }) => agent.test(text))
        .map(({ line }) => ({ file: path, line, column: 1 })),
    ),
  ];
}

/** How each capability looks when no known package provides it. */
export const HAND_WRITTEN: Partial<Record<Capability, Finder>> = {
  'graceful-shutdown': gracefulShutdown,
  'input-validation': inputValidation,
  tracing: tracingFlags,
  'health-endpoint': (facts) => [
    ...pathsMatching(facts, HEALTH_PATH),
    ...pathsCompared(facts, HEALTH_PATH),
    ...facts.wide.named('property', 'healthChecks'),
    // A framework that has no declaration here may make a route of such a file.
    ...facts.code.files
      .filter(
        ({ path, exports }) =>
          HEALTH_FILE.test(path) &&
          exports.some(({ name }) => /^(default|get|handler)$/i.test(name)),
      )
      .flatMap(({ path }) => topOf(path) ?? []),
  ],
  'rate-limit': (facts) => [
    ...answers(
      facts.wide,
      /^429$/,
      /^(StatusTooManyRequests|ErrTooManyRequests|TOO_MANY_REQUESTS)$/,
    ).filter(
      (node) =>
        node.scope.calls(/^(Allow\w*|incr\w*|Incr\w*|consume|limit|take|Take)$/) ||
        /limit|throttl/i.test(node.file.path + node.scope.name),
    ),
    ...installed(facts).filter(
      (node) =>
        /rate.?limit|throttl|limiter/i.test(node.path) &&
        !/Module/.test(node.path) &&
        facts.wide.origin(node).includes('#'),
    ),
  ],
  'security-headers': securityHeaders,
  'structured-logger': structuredLogger,
  'api-versioning': (facts) => [
    ...pathsMatching(facts, /(^|\/)v((\d+\.)?\d\w*|\$\{\}|%d)(\/|$)/),
    ...mounts(facts)
      .filter(({ node }) => node.mentions(/version$/i))
      .map(({ node }) => node),
    ...facts.wide.named('property', 'constraints').filter(({ last }) => last?.get('version')),
    ...facts.wide
      .named('string', /^(accept-version|x-api-version|api-version)$/i)
      .filter(
        ({ parent }) =>
          parent?.kind === 'index' || /^(Get|get|header|GetHeader)$/.test(parent?.name ?? ''),
      ),
  ],
  'api-docs': ({ texts, wide, allRoutes }) => [
    ...texts
      .filter(
        ({ path, text, role }) =>
          role !== 'test' &&
          /\.(ya?ml|json)$/.test(path) &&
          /^\s{0,4}\{?"?(openapi|swagger)"?\s*:\s*["']?\d/m.test(text),
      )
      .flatMap(({ path }) => topOf(path) ?? []),
    // These comments are what swag and swagger-jsdoc build the document from.
    ...wide
      .all('comment')
      .filter(({ text }) =>
        /@Router\s+\/|swagger:(route|operation) |\* @(openapi|swagger)\b/.test(text),
      ),
    ...pathsMatching({ wide, allRoutes }, /(^|\/)(openapi|swagger|api-?docs|redoc)([./-]|$)/i),
    ...wide.named('property', 'openapi').filter(({ parent }) => parent?.get('info')),
  ],
  authentication,
  idempotency: ({ wide }) =>
    (['call', 'member', 'string'] as const).flatMap((kind) =>
      wide.named(kind, kind === 'string' ? /^(x-)?idempotency(-key)?$/i : /idempoten/i),
    ),
  'circuit-breaker': ({ wide }) => wide.named('call', /^(New)?CircuitBreaker/),
  metrics: (facts) => pathsMatching(facts, /^\/metrics$/),
};
