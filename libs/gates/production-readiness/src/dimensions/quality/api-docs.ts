import { defineRule } from '#core';
import { goService, inEachLanguage, tsService } from '#rules';
import { lacks, SERVICE, type Dimension } from '../../dimension';
import { HTTP_INTERFACE, servesApi, shipsWithItsCallers } from '../common-questions';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';

const SPEC = { 'openapi.yaml': 'openapi: 3.1.0\ninfo: { title: Shop, version: "1" }\npaths: {}\n' };

export const apiDocs: Dimension = {
  number: 17,
  title: 'API documentation',
  category: 'quality',
  applies: SERVICE,
  evidence: ({ evidenceOf }) => [['The API is described', evidenceOf('api-docs')]],
  judgement: 'Whether the description matches the routes, errors included.',
  rules: [
    defineRule({
      id: 'readiness/no-api-docs',
      severity: 'high',

      confidence: 'inferred',
      traits: { vetoes: true, asksFor: 'api-docs' },
      summary: "A service's API has no description.",
      why: 'Clients are then written from guesses, and nothing can detect a breaking change.',
      remedy: 'Add an OpenAPI document, or generate one from the routes.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('r.Get("/orders", list)'),
            good: { ...goService('r.Get("/orders", list)'), ...SPEC },
          },
          typescript: {
            bad: tsService("app.get('/orders', list);"),
            good: { ...tsService("app.get('/orders', list);"), ...SPEC },
          },
          nearMiss: tsService("app.get('/metrics', report);"),
        }),
      needs: [...HTTP_INTERFACE, ...DISTRIBUTION, 'project'],
      check: lacks(
        'api-docs',
        servesApi,
        'No OpenAPI document, and nothing that generates one, was detected.',
        (facts) => shipsWithItsCallers(facts) || isDistributed(facts),
      ),
    }),
  ],
};
