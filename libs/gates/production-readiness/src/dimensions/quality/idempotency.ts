import { goService, tsService } from '#rules';
import { asksFor, isService, need, type Dimension } from '../../dimension';
import type { Facts } from '../../facts';

const MONEY =
  /(^|\/)(payments?|charges?|transfers?|transactions?|refunds?|payouts?|withdraw(als?)?|deposits?|checkout)(\/|$)/i;
const movesMoney = (facts: Facts): boolean =>
  isService(facts) &&
  facts.allRoutes.some(({ method, path }) => method === 'POST' && MONEY.test(path));

export const idempotency: Dimension = {
  number: 16,
  title: 'Idempotency',
  category: 'quality',
  needs: need(
    (facts) => movesMoney(facts) || facts.evidenceOf('idempotency') !== undefined,
    'No route seems to move money.',
  ),
  evidence: ({ evidenceOf }) => [['Requests carry an idempotency key', evidenceOf('idempotency')]],
  judgement: 'Whether keys are claimed atomically, and expire.',
  rules: [
    {
      name: 'no-idempotency',
      severity: 'critical',
      hardGate: true,
      ...asksFor(
        'idempotency',
        movesMoney,
        'A POST route seems to move money, and no idempotency key was detected.',
      ),
      summary: 'A service moves money with no guard against a repeated request.',
      why: 'A client that retries after a timeout pays twice.',
      remedy: 'Take an Idempotency-Key header, and store the first answer under it.',
      cases: () => ({
        go: {
          bad: goService('r.Post("/payments", pay)'),
          good: goService(
            'r.Post("/payments", func(w http.ResponseWriter, r *http.Request) {\n  payOnce(r.Header.Get("Idempotency-Key"))\n})',
          ),
        },
        typescript: {
          bad: tsService("app.post('/payments', pay);"),
          good: tsService("app.post('/payments', (req) => payOnce(req.get('Idempotency-Key')));"),
        },
        nearMiss: tsService("app.get('/payments', list);"),
      }),
    },
  ],
};
