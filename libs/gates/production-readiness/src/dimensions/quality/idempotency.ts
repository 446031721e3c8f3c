import { defineRule } from '#core';
import type { Node } from '#languages';
import { PAYMENTS } from '#models';
import { goService, inEachLanguage, tsService } from '#rules';
import { reachedFrom } from '#system/routes';
import { appliesIf, isService, lacks, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';

const PAYS = /(^|[/.])(pay|payments?|charges?|refunds?|payouts?)([/.]|$)/i;
/** These also move repositories, files and ownership. */
const MAY_PAY =
  /(^|[/.])(transfers?|transactions?|withdraw(als?)?|deposits?|checkout|purchases?)([/.]|$)/i;
const AMOUNT = /^(amount|currency|price|cents)|[a-z_](Amount|Currency|Price|Cents)$/i;

function movesMoney({
  allRoutes,
  kind,
  wide,
}: Pick<ReadinessFacts, 'allRoutes' | 'kind' | 'wide'>): boolean {
  const handlesMoney = (fn: Node): boolean =>
    fn.mentions(AMOUNT) || fn.all('call').some((call) => PAYMENTS.test(wide.callee(call)));
  return (
    isService({ kind }) &&
    allRoutes.some(({ method, fullPath, handler }) => {
      if (method !== 'POST' || /hook|callback|search|preview|estimat/i.test(fullPath)) return false;
      return (
        PAYS.test(fullPath) ||
        (MAY_PAY.test(fullPath) &&
          handler !== undefined &&
          reachedFrom(wide, [handler], 2).some(handlesMoney))
      );
    })
  );
}

export const idempotency: Dimension = {
  number: 16,
  title: 'Idempotency',
  category: 'quality',
  applies: appliesIf(
    (facts) => movesMoney(facts) || facts.evidenceOf('idempotency') !== undefined,
    'No route seems to move money.',
  ),
  evidence: ({ evidenceOf }) => [['Requests carry an idempotency key', evidenceOf('idempotency')]],
  judgement: 'Whether keys are claimed atomically, and expire.',
  rules: [
    defineRule({
      id: 'readiness/no-idempotency',
      severity: 'critical',

      confidence: 'inferred',
      traits: { vetoes: true, asksFor: 'idempotency' },
      summary: 'A service moves money with no guard against a repeated request.',
      why: 'A client that retries after a timeout pays twice.',
      remedy: 'Take an Idempotency-Key header, and store the first answer under it.',
      examples: () =>
        inEachLanguage({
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
      needs: ['allRoutes', 'anchor', 'evidenceOf', 'kind', 'wide'],
      check: lacks(
        'idempotency',
        movesMoney,
        'A POST route seems to move money, and no idempotency key was detected.',
      ),
    }),
  ],
};
