import { defineRule } from '#core';
import type { Node } from '#languages';
import { goFunc, goService, inEachLanguage, tsService } from '#rules';
import { reachedFrom } from '#system/routes';
import { pathsMatching } from '../../capabilities/routing';
import {
  aboutProject,
  isService,
  lacks,
  SERVICE,
  unlessUnread,
  type Dimension,
} from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';
import { unreadRoutes, usesDatabase } from '../common-questions';
import { lastOf } from '../../project/images';

/** A route that is called a readiness probe, or a health route that asks a dependency. */
function readinessProbe(facts: Pick<ReadinessFacts, 'allRoutes' | 'wide'>): Node | undefined {
  const { wide, allRoutes } = facts;
  const asks = (handler: Node): boolean =>
    reachedFrom(wide, [handler], 3).some((each) =>
      each.calls(/^(ping|\$queryRaw|query|authenticate$|is\w+Healthy|check)/i),
    );
  return (
    pathsMatching(facts, /(^|\/)(readyz?|readiness)(\/|$)/)[0] ??
    allRoutes.find(({ fullPath, handler }) => /health/i.test(fullPath) && handler && asks(handler))
      ?.node ??
    wide.uses(/middleware\/healthcheck#|^lightship#|terminus#/)[0]
  );
}

export const health: Dimension = {
  number: 12,
  title: 'Health checks',
  category: 'operations',
  applies: unlessUnread(
    SERVICE,
    'health-endpoint',
    unreadRoutes,
    'Some routes could not be read, and a probe may be among them.',
  ),
  evidence: (facts) => [
    ['It has a health endpoint', facts.evidenceOf('health-endpoint')],
    ['It has a readiness probe', readinessProbe(facts)],
  ],
  rules: [
    defineRule({
      id: 'readiness/no-health-endpoint',
      severity: 'critical',

      confidence: 'inferred',
      traits: { vetoes: true, asksFor: 'health-endpoint' },
      summary: 'A service has no endpoint that says whether it is alive.',
      why: 'A load balancer keeps sending requests to an instance that hangs.',
      remedy: 'Serve /healthz without authentication.',
      examples: () =>
        inEachLanguage({
          go: { bad: goService('r.Get("/", banner)'), good: goService('r.Get("/healthz", probe)') },
          typescript: {
            bad: tsService("app.get('/orders', () => axios.get('/health', options));"),
            good: tsService("app.get('/health', probe);"),
          },
          nearMiss: goFunc('Routes(r chi.Router)', 'r.Get("/orders", list)'),
        }),
      needs: ['anchor', 'dockerfiles', 'evidenceOf', 'kind', 'routeGaps'],
      check: lacks(
        'health-endpoint',
        (facts) => isService(facts) && !unreadRoutes(facts),
        'No health endpoint was detected.',
        // Its image already probes some other path.
        ({ dockerfiles }) =>
          dockerfiles.some((file) => /\bCMD\b/.test(lastOf(file, 'HEALTHCHECK')?.text ?? '')),
      ),
    }),
    defineRule({
      id: 'readiness/no-readiness-probe',
      severity: 'high',
      standing: 'optional',
      confidence: 'inferred',

      traits: { asksFor: 'health-endpoint' },
      summary: 'A service with a database says that it is alive, but not whether it is ready.',
      why: 'It gets requests while its database is out of reach.',
      remedy: 'Serve /readyz, and have it check the dependencies.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('db, _ := sql.Open("pgx", url)\nr.Get("/healthz", probe)'),
            good: goService(
              'db, _ := sql.Open("pgx", url)\nr.Get("/healthz", probe)\nr.Get("/readyz", ready)',
            ),
          },
          typescript: {
            bad: tsService("const db = new Pool();\napp.get('/health', () => 'ok');"),
            good: tsService(
              "const db = new Pool();\napp.get('/health', () => db.query('SELECT 1'));",
            ),
          },
          nearMiss: tsService("app.get('/health', () => 'ok');"),
        }),
      needs: ['allRoutes', 'anchor', 'code', 'evidenceOf', 'kind', 'wide'],
      check: (facts) =>
        isService(facts) &&
        facts.evidenceOf('health-endpoint') &&
        usesDatabase(facts) &&
        !readinessProbe(facts)
          ? [aboutProject(facts, 'No probe was detected that checks the database.')]
          : [],
    }),
  ],
};
