import { HOLE, type Node } from '#languages';
import type { Framework } from './framework';
import type { DeclaredRoute, RouteReader } from './routing';

const ROUTER = /^@trpc\/server#initTRPC.*\.(router|mergeRouters)$/;
const METHODS: Readonly<Record<string, string>> = {
  query: 'GET',
  subscription: 'GET',
  mutation: 'POST',
};
const DEEPEST = 12;

export const trpc: Framework = {
  name: 'tRPC',
  module: /^@trpc\/server#initTRPC/,
  declares(reader) {
    const routers = reader.code.callsTo(ROUTER);
    const nested = new Set(
      routers.flatMap((router) => partsOf(reader, router).map(({ value }) => value)),
    );
    const prefix = endpointOf(reader);
    const roots = routers.filter((router) => !nested.has(router));
    if (prefix === HOLE && roots[0]) reader.gap(roots[0], 'where this router is served', false);
    return roots.flatMap((router) => proceduresIn(reader, router, [], prefix));
  },
  provides: {
    'input-validation': (code) => code.callsTo(/^@trpc\/server#initTRPC.*\.input$/),
  },
  cors: [],
};

/** What a router, or a plain object in one, holds. What is merged or spread has no name. */
function partsOf({ items }: RouteReader, router: Node): { name: string; value: Node }[] {
  if (router.name === 'mergeRouters')
    return router.args.flatMap(items).map((value) => ({ name: '', value }));
  const objects = router.kind === 'object' ? [router] : items(router.args[0]);
  return objects
    .flatMap(({ children }) => children)
    .flatMap(({ kind, name, last }) =>
      items(last).map((value) => ({ name: kind === 'property' ? name : '', value })),
    );
}

function proceduresIn(
  reader: RouteReader,
  router: Node,
  names: string[],
  prefix: string,
): DeclaredRoute[] {
  return partsOf(reader, router).flatMap(({ name, value }) => {
    const inner = [...names, name];
    const method =
      value.kind === 'call' && Object.hasOwn(METHODS, value.name) ? METHODS[value.name] : undefined;
    if (method)
      return routesOf(reader, value, {
        method,
        path: `/${inner.filter(Boolean).join('.')}`,
        prefix,
      });
    if (
      inner.length < DEEPEST &&
      (value.kind === 'object' || ROUTER.test(reader.code.callee(value)))
    )
      return proceduresIn(reader, value, inner, prefix);
    reader.gap(value, 'what this router holds');
    return [];
  });
}

/** A procedure is a route, and a second one where its `meta` gives it an OpenAPI path. */
function routesOf(
  reader: RouteReader,
  node: Node,
  place: Pick<DeclaredRoute, 'method' | 'path' | 'prefix'>,
): DeclaredRoute[] {
  const { items, text } = reader;
  const chain: Node[] = [];
  for (
    let [link] = items(node.receiver);
    link?.kind === 'call' && !chain.includes(link);
    [link] = items(link.receiver)
  )
    chain.unshift(link);
  const given = (name: string): Node[] =>
    chain.filter((link) => link.name === name).flatMap(({ args }) => args);
  const route = { node, handler: node.args[0], middleware: given('use') };
  const described = given('meta')
    .flatMap(items)
    .flatMap((meta) => items(meta.get('openapi')));
  return [
    { ...route, ...place },
    ...described.map((api) => ({
      ...route,
      method: text(api.get('method')),
      path: text(api.get('path')),
      prefix: HOLE,
    })),
  ];
}

/** An adapter is told its path, or is mounted under it. */
function endpointOf({ code, text }: RouteReader): string {
  const paths = code
    .callsTo(/^(@trpc\/server\/adapters\/[\w-]+|@hono\/trpc-server)#/)
    .map((call) => {
      if (call.name === 'createNextApiHandler')
        return /\/(api\/.*)\/\[/.exec(`/${call.file.path}`)?.[1] ?? HOLE;
      const mounted = call.parent?.kind === 'call' ? call.parent.args[0] : undefined;
      return text(code.option(call, /^(endpoint|basePath)$/) ?? mounted).replace(/\/\*$/, '');
    });
  const options = code
    .named('property', 'trpcOptions')
    .map(({ parent }) => text(parent?.get('prefix')));
  return [...paths, ...options].find((path) => path !== HOLE) ?? HOLE;
}
