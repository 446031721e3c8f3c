import type { Node } from '#languages';
import { exportedVerbs, methodsTestedIn, routeFiles } from './file-routes';
import type { Framework } from './framework';
import type { DeclaredRoute, RouteReader } from './routing';

const SHARED = { module: /^next(\/[\w/]+)?#/, packages: /^next$/, provides: {}, cors: [] };
const APP_ROUTE = /^(?:src\/)?app\/((?:(?!_)[^/]+\/)*)route\.[jt]sx?$/;
const PAGES_ROUTE = /^(?:src\/)?pages\/(api\/.*)\.[jt]sx?$/;

export const next: Framework = {
  ...SHARED,
  name: 'Next.js',
  routeFiles: APP_ROUTE,
  declares: (reader) => behindMiddleware(reader, exportedVerbs(reader, APP_ROUTE)),
};

export const nextPages: Framework = {
  ...SHARED,
  name: 'Next.js pages',
  routeFiles: PAGES_ROUTE,
  declares: (reader) =>
    behindMiddleware(
      reader,
      routeFiles(reader, PAGES_ROUTE).flatMap(({ file, path }) =>
        reader
          .exportsOf(file, /^default$/)
          .flatMap(({ node, value }) =>
            methodsTestedIn(file).map((method) => ({ method, path, node, handler: value })),
          ),
      ),
    ),
};

function behindMiddleware(reader: RouteReader, routes: DeclaredRoute[]): DeclaredRoute[] {
  const { file } =
    reader.files.find(({ path }) => /^(src\/)?(middleware|proxy)\.[jt]s$/.test(path)) ?? {};
  const [exported] = file ? reader.exportsOf(file, /^(middleware|proxy|default)$/) : [];
  if (!file || !exported) return routes;
  const [config] = reader.exportsOf(file, /^config$/);
  const matchers = reader
    .items(reader.items(config?.value)[0]?.get('matcher'))
    .map((matcher) => reader.text(matcher.get('source') ?? matcher));
  const middleware: Node[] = [exported.value ?? exported.node];
  return routes.map((route) =>
    matchers.length === 0 || matchers.some((matcher) => matches(matcher, route.path))
      ? { ...route, middleware }
      : route,
  );
}

/** A matcher is a path with parameters, or all but a list, as in `/((?!api|_next).*)`. */
function matches(matcher: string, path: string): boolean {
  const [, fixed = '', rest = ''] = /^([^:(*$]*)(.*)/.exec(matcher) ?? [];
  if (rest === '') return path === fixed;
  const excluded = /^\(\(\?!([^)]*)/.exec(rest)?.[1]?.split('|') ?? [];
  return (
    `${path}/`.startsWith(fixed) && !excluded.some((start) => `${path}/`.startsWith(fixed + start))
  );
}
