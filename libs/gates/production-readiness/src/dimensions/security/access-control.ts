import { defineRule, uniqueBy } from '#core';
import type { Node } from '#languages';
import { flag, goService, inEachLanguage, isQuery, tsService } from '#rules';
import { guardsIn, isGuard, reachedFrom, type Route } from '#system/routes';
import { appliesIf, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';

const CALLER =
  /user|owner|author|tenant|org(anization)?_?id|account|claims|session|permission|principal|role|admin|policy|^can[A-Z]|^auth|^(Locals|MustGet)$/i;
const byId = ({ routes }: Pick<ReadinessFacts, 'routes'>): Route[] =>
  routes.filter(({ parameters }) => parameters.length > 0);

/** Whether it takes a value that middleware left on the request's context, which is how it learns of its caller. */
function readsContext({ wide }: Pick<ReadinessFacts, 'wide'>, handler: Node): boolean {
  const keyOf = ({ args }: Node): string | undefined => wide.stringOf(args[0]);
  const keys = handler
    .all('call')
    .filter(({ name, args }) => /^(get|Get\w*)$/.test(name) && args.length === 1)
    .flatMap((call) => keyOf(call) ?? []);
  return wide.named('call', /^[sS]et$/).some((call) => keys.includes(keyOf(call) ?? ''));
}

/** Whether any caller that is signed in can change the record. */
function ignoresCaller({ wide }: Pick<ReadinessFacts, 'wide'>, route: Route): boolean {
  const { method, fullPath, node, handler, middleware } = route;
  if (
    !handler ||
    !route.isPlaced ||
    !/^(PUT|PATCH|DELETE)$/.test(method) ||
    /admin|internal/i.test(node.file.path + fullPath)
  )
    return false;
  const guards = guardsIn(wide);
  // Middleware that cannot be read may check a permission, unless its name says that it only signs in.
  const signsIn = (each: Node): boolean =>
    guards.of(each) === 'unknown' &&
    /^(require|is|ensure)?_?auth(enticated?)?$/i.test(each.name) &&
    each.kind !== 'call';
  const checks = middleware.filter((each) => !signsIn(each)).map(guards.of);
  if (checks.includes('authorizes') || checks.includes('unknown')) return false;
  if (!middleware.some(signsIn) && !checks.some(isGuard)) return false;
  // With a second guard of its own, someone has thought about who may call it.
  if (checks.filter(isGuard).length > 1 || guards.readsCaller(handler)) return false;
  if (readsContext({ wide }, handler)) return false;
  const reached = reachedFrom(wide, [handler], 2);
  return (
    reached.some((fn) => fn.all('call').some((call) => isQuery(wide, call))) &&
    !reached.some((fn) => fn.mentions(CALLER))
  );
}

export const accessControl: Dimension = {
  number: 7,
  title: 'Access control',
  category: 'security',
  applies: appliesIf((facts) => byId(facts).length > 0, 'No route names a record by its ID.'),
  evidence: (facts) => [
    [
      'A handler looks at who is calling',
      byId(facts).find(({ handler }) => handler?.mentions(CALLER))?.node,
    ],
  ],
  judgement: 'Whether each look-up by ID is limited to what the caller may see.',
  rules: [
    defineRule({
      id: 'readiness/no-ownership-check',
      severity: 'high',
      confidence: 'inferred',
      summary: 'A route changes a record by its ID, and never looks at who is calling.',
      why: "Any signed-in user can change another's record by guessing its ID.",
      remedy: "Add the caller's identity to the query, or check a permission.",
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(
              'r.Use(auth)\nr.Delete("/orders/{id}", func(w http.ResponseWriter, r *http.Request) {\n  db.Exec(removeOrder, chi.URLParam(r, "id"))\n})',
            ),
            good: goService(
              [
                'r.Use(auth)',
                'r.Delete("/orders/{id}", func(w http.ResponseWriter, r *http.Request) {',
                '  db.Exec(removeOrder, chi.URLParam(r, "id"), userOf(r))',
                '})',
              ].join('\n'),
            ),
          },
          typescript: {
            bad: tsService(
              "app.delete('/orders/:id', auth, (req) => prisma.order.delete({ where: { id: req.params.id } }));",
            ),
            good: tsService(
              "app.delete('/orders/:id', auth, (req) => prisma.order.delete({ where: { id: req.params.id, ownerId: req.user.id } }));",
            ),
          },
          nearMiss: tsService(
            "app.delete('/orders/:id', requireRole('admin'), auth, (req) => prisma.order.delete({ where: { id: req.params.id } }));",
          ),
        }),
      needs: ['routes', 'wide'],
      check: (facts) =>
        uniqueBy(
          byId(facts).filter((route) => ignoresCaller(facts, route)),
          ({ node }) => node,
        ).map(({ node, method, fullPath }) =>
          flag(node, `${method} ${fullPath} does not look at who is calling.`),
        ),
    }),
  ],
};
