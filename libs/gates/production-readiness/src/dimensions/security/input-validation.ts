import { branchesOf, mentionsOf, placeOf, type Code } from '#analysis';
import { defineRule } from '#core';
import { assignmentOf, isStatement, locationOf, type Node } from '#languages';
import {
  flag,
  goFunc,
  goService,
  inEachLanguage,
  INFERRED,
  inputsIn,
  OPTIONAL,
  pathTraversal,
  reflectedHtml,
  requestForgery,
  requestsOf,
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

/** Whether the error is discarded in so many words, with a comment or with a test of what was filled. */
function isDeliberate(code: Code, call: Node): boolean {
  if (isStatement(call)) return false;
  const { line } = locationOf(call);
  const filled = call.last && placeOf(code, call.last)?.binding;
  const isTested = (use: Node, depth = 0): boolean => {
    const branch = use.within('if');
    if (branch && branchesOf(branch).test?.contains(use)) return use.start > call.end;
    const copy = use.start > call.end && depth === 0 ? use.within('assign')?.first : undefined;
    const binding = copy && code.bindingOf(copy);
    return binding !== undefined && mentionsOf(binding).some((each) => isTested(each, 1));
  };
  const isExplained = call.scope
    .all('comment')
    .some((comment) => [line - 1, line].includes(locationOf(comment).line));
  return isExplained || (filled !== undefined && mentionsOf(filled).some((use) => isTested(use)));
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
        // Without a route, what it reads may be a response, or traffic that it only passes on.
        ({ allRoutes }) => allRoutes.length === 0,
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
      blocks: 'Unless a comment or a later test shows that an empty value is expected.',
      needs: ['allRoutes', 'code', 'wide'],
      *check(facts) {
        const { code } = facts;
        const requests = requestsOf(facts);

        const readsBody = (value: Node | undefined): boolean =>
          value !== undefined &&
          inputsIn(requests, value).some(({ source }) => source?.kind === 'body');
        const isDropped = (call: Node): boolean =>
          isStatement(call) || assignmentOf(call)?.first?.name === '_';
        const dropped = new Set<Node>();
        for (const call of facts.wide.named(
          'call',
          /Bind|Parser$|^(Decode|Unmarshal|safeParse)$/,
        )) {
          // A helper that returns the outcome leaves it to its callers.
          const askers = call.parent?.kind === 'return' ? code.callersOf(call.scope) : [call];
          const careless = askers.filter(
            (each) => isDropped(each) && code.files.includes(each.file),
          );
          if (careless.length === 0) continue;
          const decodes =
            /^encoding\/(json|xml)#/.test(code.foreignOrigin(call.first)) &&
            readsBody(call.args.length > 1 ? call.args[0] : call.receiver);
          if (decodes || requests.binds(call) || call.name === 'safeParse')
            for (const each of careless) dropped.add(each);
        }
        for (const call of dropped)
          yield flag(
            call,
            `The result of ${call.name} is dropped.`,
            isDeliberate(code, call) ? { ...INFERRED, ...OPTIONAL } : {},
          );
      },
    }),
    shellInterpolation,
    pathTraversal,
    reflectedHtml,
    requestForgery,
  ],
};
