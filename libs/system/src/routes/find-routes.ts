import { unique, uniqueBy } from '#core';
import { HOLE, type Node } from '#languages';
import type { DeclaredRoute, Framework } from '#models';
import { comparedPaths } from './compared-paths';
import { writtenRoutes, type Written } from './declarations';
import { handlingOf, middlewareIn } from './handlers';
import { lostPrefixOf } from './lost-prefix';
import { joinPaths, normalPath } from './normal-path';
import type { Reading } from './reading';
import type { Route } from './route';
import { RouterTree } from './router-tree';
import { Routers } from './routers';
import type { Text } from './site-text';
import { callsTo, siteOf, type Site } from './sites';

export function findRoutes(reading: Reading): Route[] {
  const { code, frameworks } = reading;
  const [first] = frameworks;
  if (!first) return [];
  const routed = onRouters(reading);
  const declared = frameworks.flatMap((framework) =>
    (framework.declares?.(reading) ?? []).map((route) => completed(reading, route, framework)),
  );
  const known = new Set([...routed, ...declared].map(({ fullPath }) => fullPath));
  const compared = comparedPaths(code).filter(({ path }) => !known.has(path));
  const routes = [
    ...routed,
    ...declared,
    ...compared.map((route) => completed(reading, route, frameworks.at(-1) ?? first)),
  ];
  for (const { path, fullPath, node, application = node } of routes) {
    if (path.includes(HOLE)) reading.gap(node, "this route's path", !/\w/.test(path));
    else if (fullPath.includes(HOLE) && application !== node)
      reading.gap(application, 'a prefix under this router', false);
  }
  return uniqueBy(routes, ({ node, method, fullPath, constraints }) =>
    [node.file.path, node.start, node.end, method, fullPath, constraints].join(' '),
  );
}

function completed(
  reading: Reading,
  declared: DeclaredRoute,
  framework: Framework,
  isPlaced = true,
): Route {
  const {
    method,
    path,
    prefix = '',
    node,
    own = [],
    middleware = own,
    constraints = '',
  } = declared;
  const { handler, wrappers } = declared.handler
    ? handlingOf(reading, siteOf(declared.handler))
    : { wrappers: [] };
  const { fullPath, parameters, patterns } = normalPath(joinPaths(prefix, path));
  return {
    method,
    path,
    fullPath,
    parameters,
    constraints: [constraints, ...patterns].join(''),
    node,
    framework,
    ownMiddleware: own,
    middleware: unique([...middleware, ...wrappers]),
    isPlaced,
    ...(handler && { handler }),
  };
}

function onRouters(reading: Reading): Route[] {
  const routers = new Routers(reading);
  const written = writtenRoutes(reading).map((route) => ({
    route,
    hosts: route.on ? routers.behind(siteOf(route.on, route.frames)) : [],
  }));
  const tree = new RouterTree(
    reading,
    routers,
    new Set(written.flatMap(({ hosts }) => hosts.map(({ node }) => node))),
  );

  // A route whose handler is a router mounts it, and passes the whole path on.
  const leaves = written.filter(({ route: { handler, node, methods }, hosts }) => {
    if (!handler || methods.length > 0) return true;
    const held = hosts.flatMap((host) =>
      tree.heldBy(siteOf(handler, host.frames)).map((each) => ({ host, each })),
    );
    for (const { host, each } of held) tree.mount(host, siteOf(node, host.frames), '', each);
    return held.length === 0;
  });
  return leaves.flatMap(({ route, hosts }) => {
    // An adapter, such as one that adds an OpenAPI description, stands for the router that it is given.
    const adapted =
      route.on && !hosts.some(({ node }) => routers.isKnown(node))
        ? tree.heldBy(siteOf(route.on, route.frames))
        : [];
    const found = adapted.length > 0 ? adapted.slice(-1).map(({ router }) => router) : hosts;
    return (found.length > 0 ? found : [siteOf(route.node, route.frames)]).flatMap((host) =>
      placed(reading, routers, tree, route, host),
    );
  });
}

function placed(
  reading: Reading,
  routers: Routers,
  tree: RouterTree,
  written: Written,
  host: Site,
): Route[] {
  const { node, own, framework, constraints = '' } = written;
  const { on, handler: last } = written;
  const inline = on && reading.stepOf(on) === 'subgroup' ? on.args : [];
  const wrapper =
    node.kind === 'call' && last?.kind === 'call' && last.args.length > 0
      ? last.children.slice(0, 1)
      : [];
  const paths = written.path.reduce<Text[]>(
    (texts, part) =>
      texts.flatMap((left) =>
        reading
          .texts(siteOf(part, left.frames))
          .map((right) => ({ ...right, text: left.text + right.text })),
      ),
    [{ text: '', frames: host.frames }],
  );
  return paths.flatMap(({ text, frames }) => {
    const [, verb, path = text] = /^([A-Z]+) +(.*)/.exec(text) ?? [];
    const methods = verb
      ? [verb]
      : written.methods.flatMap((method) => methodsIn(reading, method, frames));
    const { handler, wrappers } = written.handler
      ? handlingOf(reading, siteOf(written.handler, frames))
      : { wrappers: [] };
    const given = own.map((each) =>
      siteOf(each.kind === 'property' ? (each.last ?? each) : each, frames),
    );
    const takesRest =
      path.endsWith('/') && framework.routing?.subtrees?.test(reading.code.callee(node)) === true;
    return tree
      .waysTo(host, siteOf(node, frames), takesRest ? `${path}*` : path, framework)
      .flatMap((way) => {
        const maker = routers.makerOf(way.top.node);
        const lost = lostPrefixOf(reading.code, on, way.path);
        const isPlaced =
          !lost &&
          maker !== undefined &&
          maker.routing?.parts?.test(reading.code.origin(way.top.node)) !== true;
        if (!isPlaced) reading.gap(lost ?? way.top.node, 'where this router is mounted', false);
        const before = [...way.middleware, ...given].flatMap((site) =>
          middlewareIn(reading, site, framework.routing?.hooks),
        );
        const declared = {
          path: lost ? joinPaths(`/${HOLE}`, way.path) : way.path,
          node,
          own: [...inline, ...own, ...wrapper],
          middleware: [...before, ...wrappers],
          constraints,
        };
        return (methods.length > 0 ? methods : ['ANY']).map((method) => ({
          ...completed(
            reading,
            { ...declared, method },
            routers.makerOf(host.node) ?? framework,
            isPlaced,
          ),
          path,
          application: callsTo(way.top)[0] ?? way.top.node,
          ...(handler && { handler }),
        }));
      });
  });
}

function methodsIn(reading: Reading, method: Node | string, frames: Site['frames']): string[] {
  if (typeof method === 'string') return [method];
  return reading.sites
    .items(siteOf(method, frames))
    .flatMap(({ node }) =>
      node.name
        .replace(/^Method/, '')
        .toUpperCase()
        .split(','),
    )
    .map((name) => (/^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(name) ? name : 'ANY'));
}
