import type { Code, Step } from '#analysis';
import { defineRule, uniqueBy } from '#core';
import { locationOf, type Node } from '#languages';
import {
  describeInput,
  flag,
  goFunc,
  inEachLanguage,
  OPTIONAL,
  pageSizesIn,
  shownSteps,
  tsService,
} from '#rules';
import { appliesIf, type Dimension } from '../../dimension';

/** The declared field that a page size arrives in. */
function fieldOf(code: Code, steps: readonly Step[], name: string): Node | undefined {
  const holders = steps.flatMap(({ node, does }) =>
    does === 'read' ? (code.declarationOf(node, [name]).holder ?? []) : [],
  );
  return holders.find(({ kind }) => kind === 'field');
}

/** A message that validates itself in code that cannot be read, as generated ones do, may hold its bound there. */
function validatesItself(code: Code, { scope }: Node): boolean {
  return scope
    .all('call')
    .some(
      (call) =>
        /^[vV]alidate(All)?$/.test(call.name) &&
        call.args.length === 0 &&
        call.receiver !== undefined &&
        code.bindingOf(call.receiver)?.declaration.kind === 'parameter' &&
        code.calleesOf(call).length === 0,
    );
}

export const pagination: Dimension = {
  number: 1,
  title: 'Pagination',
  category: 'structure',
  applies: appliesIf(
    (facts) => pageSizesIn(facts).length > 0,
    'It reads no page size from a request.',
  ),
  evidence: (facts) => [
    [
      'A page size has a maximum',
      pageSizesIn(facts).find(({ isChecked }) => isChecked)?.steps[0]?.node,
    ],
  ],
  judgement:
    'Whether lists that take no page size can grow, and whether large tables need cursors.',
  rules: [
    defineRule({
      id: 'readiness/unbounded-page-size',
      severity: 'critical',
      confidence: 'inferred',
      summary: 'A client chooses the page size, and no upper bound was detected.',
      why: 'One request for a million rows can exhaust the database and the service.',
      remedy: 'Clamp the size, or give it a maximum in the schema.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc(
              'list(r *http.Request)',
              'limit, _ := strconv.Atoi(r.URL.Query().Get("limit"))\nif limit < 1 {\n  limit = 20\n}\ndb.Limit(limit).Find(&orders)',
            ),
            good: goFunc(
              'list(r *http.Request)',
              'limit, _ := strconv.Atoi(r.URL.Query().Get("limit"))\nif limit < 1 || limit > 100 {\n  limit = 20\n}\ndb.Limit(limit).Find(&orders)',
            ),
          },
          typescript: {
            bad: tsService(
              "app.get('/orders', (req) => db.order.findMany({ take: Number(req.query.limit) }));",
            ),
            good: tsService(
              "app.get('/orders', (req) => db.order.findMany({ take: Math.min(Number(req.query.limit), 100) }));",
            ),
          },
          nearMiss: tsService(
            "app.get('/orders', () => db.order.findMany({ take: settings.limit }));",
          ),
        }),
      needs: ['allRoutes', 'code', 'wide'],
      *check(facts) {
        const own = new Set(facts.code.files);
        const unbounded = pageSizesIn(facts).flatMap((size) => {
          const read = size.isChecked
            ? undefined
            : size.steps.find(({ node }) => own.has(node.file))?.node;
          return read ? { ...size, read } : [];
        });
        // One missing bound often serves many routes, and one handler often runs two queries.
        for (const { read, source, steps, sink, value } of uniqueBy(
          uniqueBy(
            unbounded,
            ({ read, source, steps }) => fieldOf(facts.wide, steps, source.name) ?? read.scope,
          ),
          ({ sink }) => sink,
        )) {
          const { holder } = facts.wide.declarationOf(read);
          const field = holder?.kind === 'field' ? holder : fieldOf(facts.wide, steps, source.name);
          const others = unbounded.filter((other) => other.sink === sink && other.read !== read);
          yield flag(read, `${describeInput(source)} limits a query, and has no upper bound.`, {
            ...(validatesItself(facts.wide, read) && OPTIONAL),
            flow: shownSteps(steps, source, sink),
            // An older baseline may know the fault by any of these.
            related: [
              { ...locationOf(value), message: 'This is the limit.' },
              ...(field ? [{ ...locationOf(field), message: 'The field declares no bound.' }] : []),
              ...others.slice(0, 5).map((other) => ({
                ...locationOf(other.read),
                message: 'This reaches the same query.',
              })),
            ],
          });
        }
      },
    }),
  ],
};
