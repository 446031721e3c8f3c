import { defineRule } from '#core';
import { goService, inEachLanguage, tsFile, tsService } from '#rules';
import { isService, lacks, SERVICE, type Dimension } from '../../dimension';
import { mayTakePasswords } from '../common-questions';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';

export const rateLimiting: Dimension = {
  number: 43,
  title: 'Rate limiting',
  category: 'security',
  applies: SERVICE,
  evidence: ({ evidenceOf }) => [['Requests are limited', evidenceOf('rate-limit')]],
  judgement: 'Whether the limits are shared between replicas, and stricter for logins and exports.',
  rules: [
    defineRule({
      id: 'readiness/no-rate-limit',
      severity: 'critical',
      confidence: 'inferred',
      traits: { asksFor: 'rate-limit' },
      summary: 'A service does not limit the rate of requests.',
      why: 'One client can guess passwords without end, or crowd out all the others.',
      remedy: 'Add a limiter. If a gateway does it, say so under "provided".',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('// The rate limit is 100 a minute.'),
            good: goService('r.Use(httprate.LimitByIP(100, time.Minute))'),
          },
          typescript: {
            bad: tsService('function unused() {\n  app.use(rateLimit());\n}'),
            good: tsService('app.use(rateLimit({ limit: 100 }));'),
          },
          nearMiss: tsFile('export const router = express.Router();'),
        }),
      needs: [...DISTRIBUTION, 'allRoutes', 'anchor', 'evidenceOf', 'kind', 'routeGaps'],
      check: lacks(
        'rate-limit',
        isService,
        'No rate limiter was detected.',
        // Owners limit the guessing of passwords, and usually leave other limits to a gateway.
        (facts) => !mayTakePasswords(facts) || isDistributed(facts),
      ),
    }),
  ],
};
