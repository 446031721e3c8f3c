import { defineRule } from '#core';
import { assignmentOf, isStatement } from '#languages';
import {
  flag,
  goFunc,
  goService,
  inEachLanguage,
  shellInterpolation,
  tsFile,
  tsService,
} from '#rules';
import { changesState } from '#system/routes';
import { appliesIf, isService, lacks, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';

const BINDS = /^(BodyParser|QueryParser|(Should)?Bind(JSON|Query|Uri|With)?)$/;

function readsInput(facts: Pick<ReadinessFacts, 'allRoutes' | 'code' | 'kind'>): boolean {
  const { code, allRoutes } = facts;
  const reads =
    code.named('member', /^(body|query|searchParams|Body|FormValue|PostForm|Query|QueryParam)$/)
      .length +
    code.named('call', BINDS).length +
    code.named('decorator', /^(Body|Query)$/).length;
  return isService(facts) && (reads > 0 || allRoutes.some(changesState));
}

export const inputValidation: Dimension = {
  number: 9,
  title: 'Input validation',
  category: 'security',
  applies: appliesIf(readsInput, 'It reads no request bodies or parameters.'),
  evidence: ({ evidenceOf }) => [['Requests are validated', evidenceOf('input-validation')]],
  judgement: 'Whether every field has sensible limits.',
  rules: [
    defineRule({
      id: 'readiness/no-input-validation',
      severity: 'high',
      confidence: 'inferred',
      traits: { asksFor: 'input-validation' },
      summary: 'A service does not validate what clients send.',
      why: 'Malformed data then reaches the database, or crashes a handler.',
      remedy: 'Check each body and parameter against a schema.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('r.Post("/orders", create)'),
            good: goService(
              'r.Post("/orders", create)',
              'func check(order Order) error { return validator.New().Struct(order) }\n\nvar create = handler(check)',
            ),
          },
          typescript: {
            bad: tsService("app.post('/orders', (req) => save(req.body));"),
            good: tsService(
              "const Order = z.object({ sku: z.string() });\napp.post('/orders', (req) => save(Order.parse(req.body)));",
            ),
          },
          nearMiss: tsService("app.get('/time', () => Date.now());"),
        }),
      needs: ['allRoutes', 'anchor', 'code', 'evidenceOf', 'kind'],
      check: lacks(
        'input-validation',
        readsInput,
        'Requests are read, and no validation was detected.',
      ),
    }),
    defineRule({
      id: 'readiness/ignored-bind-error',
      severity: 'critical',
      summary: 'The result of parsing or validating a request is dropped.',
      why: 'The handler carries on with empty or invalid data.',
      remedy: 'Look at the result, and answer 400 when it is a failure.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('create(c *gin.Context)', 'c.ShouldBindJSON(&order)'),
            good: goFunc('create(c *gin.Context) error', 'return c.ShouldBindJSON(&order)'),
          },
          typescript: {
            bad: tsFile('export function create(req) {\n  Order.safeParse(req.body);\n}'),
            good: tsFile('export function create(req) {\n  Order.parse(req.body);\n}'),
          },
          nearMiss: goFunc('start()', 'queue.Bind("orders")'),
        }),
      needs: ['code'],
      *check({ code }) {
        const binds = code
          .named('call', BINDS)
          .filter((call) => /(gin|echo|fiber)#/.test(code.callee(call)));
        const decodes = code
          .callsTo(/^encoding\/json#NewDecoder\(\)\.Decode$/)
          .filter(({ receiver }) =>
            /^net\/http#Request\.Body$/.test(
              receiver?.args[0] ? code.origin(receiver.args[0]) : '',
            ),
          );
        for (const call of [...binds, ...decodes, ...code.named('call', 'safeParse')]) {
          if (isStatement(call) || assignmentOf(call)?.first?.name === '_')
            yield flag(call, `The result of ${call.name} is dropped.`);
        }
      },
    }),
    shellInterpolation,
  ],
};
