import { groupBy, uniqueBy } from '#core';
import type { Code } from '#analysis';
import { HOLE, type Node } from '#languages';
import { guardsIn, type Route } from '#system/routes';

/** Each route that an earlier one hides, with that one. */
export function duplicateRoutes(code: Code, routes: readonly Route[]): [Route, Route][] {
  const comparable = routes.filter(
    ({ method, path, node, framework }) =>
      method !== 'ANY' &&
      !path.includes(HOLE) &&
      !choosesPath(node) &&
      !forwards(node) &&
      (node.kind === 'call' || framework.routing?.steps[node.parent?.name ?? ''] === 'described'),
  );
  const pairs = [...groupBy(comparable, keyOf).values()].flatMap((same) =>
    same.flatMap((later, at): [Route, Route][] => {
      const earlier = same.slice(0, at).find((each) => hides(code, each, later));
      return earlier ? [[later, earlier]] : [];
    }),
  );
  // A declaration of several methods is reported for one that matters.
  const isAside = ([{ method }]: [Route, Route]): number => Number(/^(HEAD|OPTIONS)$/.test(method));
  return uniqueBy(
    pairs.toSorted((a, b) => isAside(a) - isAside(b)),
    ([{ node }]) => node,
  );
}

/** A path that a condition picks may differ from the one that was read. */
function choosesPath(node: Node): boolean {
  return (node.get(/^(url|path|pattern)$/i) ?? node.args[0])?.kind === 'choice';
}

/** An outer router names the path again to hand it to an inner one. */
function forwards({ args }: Node): boolean {
  const handler = args.at(-1);
  return handler?.kind === 'member' && handler.name === 'ServeHTTP';
}

/** Some routers tell `/orders/` from `/orders`. */
function keyOf({ method, fullPath, path, constraints, framework }: Route): string {
  return [
    framework.name,
    method,
    fullPath.replace(/\{[\w-]+/g, '{'),
    path.endsWith('/') && path !== '/',
    constraints,
  ].join(' ');
}

function hides(code: Code, earlier: Route, later: Route): boolean {
  const [first, second] = [earlier.node, later.node];
  if (
    first === second ||
    earlier.application !== later.application ||
    areAlternatives(first, second)
  )
    return false;
  const isKnown =
    earlier.isPlaced && !earlier.fullPath.includes(HOLE) && earlier.application !== undefined;
  const areTogether =
    first.file === second.file &&
    first.closest('class') === second.closest('class') &&
    first.receiver?.text === second.receiver?.text &&
    callbackOf(code, first) === callbackOf(code, second);
  if (!isKnown && !areTogether) return false;
  if (
    optionNamesOf(earlier).some((name) => !optionNamesOf(later).includes(name)) &&
    code.calleesOf(first).length > 0
  )
    return false;
  // Options that a function builds may hold a constraint, and middleware may skip to the next route.
  const others = later.ownMiddleware.map(({ text }) => text);
  const mayChoose = (node: Node): boolean =>
    node.kind === 'call' ||
    code.functionsOf(node).some((fn) => fn.all('string').some(({ name }) => name === 'route'));
  if (earlier.ownMiddleware.some((node) => !others.includes(node.text) && mayChoose(node)))
    return false;
  // The first may be middleware that passes the request on.
  const { handler } = earlier;
  const passesOn = handler
    ?.all('call')
    .some(
      ({ name, args }) =>
        /^[nN]ext$/.test(name) && (args.length === 0 || args[0]?.kind === 'string'),
    );
  return (
    passesOn !== true &&
    (handler !== undefined || guardsIn(code).ofRoute(earlier) !== 'authenticates' || areTogether)
  );
}

/** The function that is given the route's router. Two parameters of one name are two routers. */
function callbackOf(code: Code, { receiver }: Node): Node | undefined {
  let root = receiver;
  while (root?.kind === 'call') root = root.receiver;
  const declaration = root && code.bindingOf(root)?.declaration;
  return declaration?.kind === 'parameter' && !declaration.is('receiver')
    ? declaration.scope
    : undefined;
}

/** A router of the project's own may choose by any of these. */
function optionNamesOf({ ownMiddleware }: Route): string[] {
  return ownMiddleware.flatMap(({ kind, children }) =>
    kind === 'object' ? children.map(({ name }) => name) : [],
  );
}

/** Whether a condition may choose between them. */
function areAlternatives(first: Node, second: Node): boolean {
  const branchOf = (node: Node): Node | undefined => {
    let inner = node;
    while (inner.parent && !/^(if|switch|choice)$/.test(inner.parent.kind)) inner = inner.parent;
    return inner.parent && inner;
  };
  return branchOf(first) !== branchOf(second);
}
