import { defineRule } from '#core';
import { goService, inEachLanguage, tsService } from '#rules';
import { lacks, SERVICE, unlessUnread, type Dimension } from '../../dimension';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';
import { HTTP_INTERFACE, servesApi, shipsWithItsCallers, unreadRoutes } from '../common-questions';

export const apiVersioning: Dimension = {
  number: 38,
  title: 'API versioning',
  category: 'structure',
  applies: unlessUnread(
    SERVICE,
    'api-versioning',
    unreadRoutes,
    'Some routes could not be read, and they may have a version.',
  ),
  evidence: ({ evidenceOf }) => [['The API has a version', evidenceOf('api-versioning')]],
  judgement: 'Whether old versions have a date of withdrawal that clients know.',
  rules: [
    defineRule({
      id: 'readiness/unversioned-api',
      severity: 'high',
      confidence: 'inferred',
      traits: { asksFor: 'api-versioning' },
      summary: "A service's API has no version.",
      why: 'A breaking change then reaches every client at once.',
      remedy: 'Mount the routes under /v1, or choose the version by a header.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('r.Get("/orders", list)'),
            good: goService('r.Route("/v1", func(r chi.Router) {\n  r.Get("/orders", list)\n})'),
          },
          typescript: {
            bad: tsService("app.get('/orders', () => fetch('https://example.com/v1/orders'));"),
            good: tsService("orders.get('/orders', list);\napp.use('/api/v1', orders);"),
          },
          nearMiss: tsService("app.get('/healthz', probe);"),
        }),
      needs: [...HTTP_INTERFACE, ...DISTRIBUTION, 'project'],
      check: lacks(
        'api-versioning',
        (facts) => servesApi(facts) && !unreadRoutes(facts),
        'No version was detected in any path or header.',
        // Software that is released has the version of its release.
        (facts) => shipsWithItsCallers(facts) || isDistributed(facts),
      ),
    }),
  ],
};
