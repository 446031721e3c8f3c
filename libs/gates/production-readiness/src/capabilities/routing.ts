import type { Node } from '#languages';
import { pathText } from '#system/routes';
import type { ReadinessFacts } from '../readiness-facts';

const MOUNTS =
  /^(use|route|register|basePath|prefix|setGlobalPrefix|Controller|Group|Route|Mount|PathPrefix|StripPrefix|Handle|mount)$/;

/** The paths under which routers are mounted, as opposed to those of single routes. */
export function mounts({ wide }: Pick<ReadinessFacts, 'wide'>): { node: Node; path: string }[] {
  const given = wide.named('call', MOUNTS).flatMap((call) => call.args.slice(0, 1));
  const options = wide
    .named('property', /^(prefix|basePath|baseURL)$/)
    .filter(({ name, file }) => file.isGo || name !== 'baseURL')
    .flatMap(({ last }) => last ?? []);
  const tables = wide
    .named('property', 'path')
    .filter(({ parent }) => parent?.get(/^(route|router|module)$/))
    .flatMap(({ last }) => last ?? []);
  return [...given, ...options, ...tables].map((node) => ({ node, path: pathText(wide, node) }));
}

export function pathsMatching(
  facts: Pick<ReadinessFacts, 'allRoutes' | 'wide'>,
  pattern: RegExp,
): Node[] {
  return [...facts.allRoutes.map(({ node, fullPath }) => ({ node, path: fullPath })), ...mounts(facts)]
    .filter(({ path }) => pattern.test(path))
    .map(({ node }) => node);
}

/** Middleware from any package, or of the project's own, that is installed under such a name. */
export function installed(
  { wide, allRoutes }: Pick<ReadinessFacts, 'allRoutes' | 'wide'>,
  name: RegExp,
): Node[] {
  const global = wide
    .named('call', /^([uU]se|With|Group|register|addHook|useGlobalGuards|apply)$/)
    .flatMap(({ args }) => args);
  return [...global, ...allRoutes.flatMap(({ middleware }) => middleware)].filter((node) =>
    name.test(node.path || (node.kind === 'decorator' ? node.text : '')),
  );
}
