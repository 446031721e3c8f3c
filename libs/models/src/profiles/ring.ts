/** What the Ring standards, which are Lerian's, name. Only `profile: ring` reads this. */
export const RING = {
  commons: /LerianStudio\/lib-commons/,
  auth: /LerianStudio\/lib-auth/,
  /** What their libraries give a service, by capability, as patterns over origins. */
  provides: {
    'graceful-shutdown': /lib-commons.*(server#NewServerManager|shutdown#)/,
    'rate-limit': /lib-commons.*ratelimit#/,
    'structured-logger': /lib-(commons|observability).*\/zap#/,
    tracing: /lib-(commons|observability).*(opentelemetry|tracing)#/,
    metrics: /lib-(commons|observability).*metrics#/,
    authentication: /lib-auth.*#/,
  } as Partial<Record<string, RegExp>>,
  /** The packages that a service must reach through one of their libraries. */
  wraps: {
    'github.com/LerianStudio/lib-commons': [
      'go.uber.org/zap',
      'github.com/sirupsen/logrus',
      'github.com/rs/zerolog',
      'go.opentelemetry.io/otel/sdk',
      'github.com/sony/gobreaker',
    ],
    'github.com/LerianStudio/lib-auth': ['github.com/golang-jwt/jwt'],
  },
  /** The methods that map a stored type to a domain type, and back. */
  entityMappers: /^(To|From)Entity$/,
  makeTargets: `build lint test cover up down logs setup migrate seed generate swagger docker-build
    docker-push clean help check`.split(/\s+/),
};
