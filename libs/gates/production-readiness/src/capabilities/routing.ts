import { unique } from '#core';
import type { Node } from '#languages';
import { pathText } from '#system/routes';
import type { ReadinessFacts } from '../readiness-facts';

const MOUNTS =
  /^(use|route|register|basePath|prefix|setGlobalPrefix|Controller|Group|Route|Mount|Path|PathPrefix|StripPrefix|Handle|mount)$/;

/** The paths under which routers are mounted, as opposed to those of single routes. */
export function mounts({ wide }: Pick<ReadinessFacts, 'wide'>): { node: Node; path: string }[] {
  const given = wide.named('call', MOUNTS).flatMap((call) => call.args.slice(0, 1));
  const options = wide
    .named('property', /^(prefix|basePath|baseURL)$/)
    .filter(({ name, file }) => file.semantics.packages || name !== 'baseURL')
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
  return [
    ...facts.allRoutes.map(({ node, fullPath }) => ({ node, path: fullPath })),
    ...mounts(facts),
  ]
    .filter(({ path }) => pattern.test(path))
    .map(({ node }) => node);
}

/** The paths with which a hand-written router compares that of the request. */
export function pathsCompared({ wide }: Pick<ReadinessFacts, 'wide'>, pattern: RegExp): Node[] {
  const isRequestPath = ({ path }: Node): boolean =>
    /\.URL\.Path$|^req(uest)?\.(url|path)$/.test(path);
  return wide
    .named('binary', /^===?$/)
    .filter(
      ({ children }) =>
        children.some(isRequestPath) &&
        children.some((side) => pattern.test(wide.stringOf(side) ?? '')),
    );
}

/** The middleware before these routes. Where one could not be followed to the top, any that is installed may be. */
export function installed({ wide, allRoutes }: Pick<ReadinessFacts, 'allRoutes' | 'wide'>): Node[] {
  const areAllPlaced =
    allRoutes.length > 0 && allRoutes.every(({ isPlaced, method }) => isPlaced && method !== 'ANY');
  const anywhere = areAllPlaced
    ? []
    : wide.named('call', /^([uU]se|With|addHook|useGlobalGuards)$/).flatMap(({ args }) => args);
  return unique([...allRoutes.flatMap(({ middleware }) => middleware), ...anywhere]);
}
