import { anyOf, groupBy, parentOf, uniqueBy } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import { changesState, guardsIn, isGuard, type Route } from '#system/routes';

/** What a caller does before it has a credential, or with one of another kind. */
const PUBLIC = anyOf(
  [
    /log-?(in|out)|sign-?(in|up|out)|register|auth|token|session|password|forgot|reset|invit|setup|install/,
    /verif|confirm|refresh|callback|hook|public|anonymous|contact|subscribe|telemetry|track|feedback|csp/,
    /^(\/api)?(\/v\d+)?\/?(users?)?\/?$/,
  ],
  'i',
);
/** Where middleware cannot be read, its name is a reason to take it for a guard. */
const GUARD_NAME =
  /auth(?!or\b|ors\b)|jwt|guard|protect|logged|permission|role|admin|api.?key|require(User|Login)/i;

/** The routes that change data with no guard, where most of those beside them have one of their own. */
export function openAmongGuarded(code: Code, routes: readonly Route[]): Route[] {
  const guards = guardsIn(code);
  const hasOwnGuard = (route: Route): boolean =>
    route.middleware.some((node) => {
      const guarding = guards.of(node);
      return (
        !isInstalled(node) &&
        (isGuard(guarding) || (guarding === 'unknown' && GUARD_NAME.test(node.path)))
      );
    });
  const isOpen = (route: Route): boolean =>
    changesState(route) &&
    !PUBLIC.test(route.fullPath) &&
    !route.ownMiddleware.some(({ name }) => /public|anonymous|skip.?auth/i.test(name)) &&
    route.middleware.every((node) => guards.of(node) === 'none') &&
    !(route.handler && guards.readsCaller(route.handler));
  const mountings = groupBy(routes, ({ node }) => node);
  return [
    ...groupBy(
      uniqueBy(routes, ({ node }) => node),
      (route) => neighbourhoodOf(code, route),
    ).values(),
  ].flatMap((beside) => {
    const open = beside.filter(({ node }) => mountings.get(node)?.every(isOpen));
    return open.length > 0 && beside.filter(hasOwnGuard).length > beside.length / 2 ? open : [];
  });
}

function isInstalled({ parent }: Node): boolean {
  return parent?.kind === 'call' && /^([uU]se|Group|addHook)$/.test(parent.name);
}

/** Routes are beside each other on one router in one file, or in files that make one resource. */
function neighbourhoodOf(code: Code, { node, framework, fullPath }: Route): string {
  if (framework.routeFiles) return parentOf(fullPath.replace(/\/\{.*/, '/x'));
  const router =
    node.kind === 'call' && node.parent?.kind !== 'decorator' && framework.routing
      ? node.path.split('.')[0]
      : '';
  // Each block may declare a router of its own under one name.
  let root = node;
  while (root.first && (root.kind === 'call' || root.kind === 'member')) root = root.first;
  const binding = router && root.kind === 'name' ? code.bindingOf(root) : undefined;
  return `${node.file.path} ${router} ${binding?.value?.start ?? ''}`;
}
