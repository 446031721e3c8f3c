import { goService, tsFile, tsService } from '#rules';
import { asksFor, isService, SERVICE, type Dimension } from '../../dimension';

export const rateLimiting: Dimension = {
  number: 43,
  title: 'Rate limiting',
  category: 'security',
  needs: SERVICE,
  evidence: ({ evidenceOf }) => [['Requests are limited', evidenceOf('rate-limit')]],
  judgement: 'Whether the limits are shared between replicas, and stricter for logins and exports.',
  rules: [
    {
      name: 'no-rate-limit',
      severity: 'critical',
      ...asksFor('rate-limit', isService, 'No rate limiter was detected.'),
      summary: 'A service does not limit the rate of requests.',
      why: 'One client can guess passwords without end, or crowd out all the others.',
      remedy: 'Add a limiter. If a gateway does it, say so under "provided".',
      cases: () => ({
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
    },
  ],
};
