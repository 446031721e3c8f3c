import { routeFiles } from './file-routes';
import type { Framework } from './framework';

const ROUTE = /^server\/(?:routes\/|(?=api\/))(.*)\.[jt]s$/;

export const nuxt: Framework = {
  name: 'Nuxt',
  module: /^(nuxt|nitropack)(\/\w+)?#/,
  packages: /^(nuxt|nitropack)$/,
  routeFiles: ROUTE,
  declares(reader) {
    const middleware = reader.files
      .filter(({ path }) => path.startsWith('server/middleware/'))
      .flatMap(({ file }) =>
        reader.exportsOf(file, /^default$/).flatMap(({ value }) => value ?? []),
      );
    return routeFiles(reader, ROUTE).flatMap(({ file, path: named }) => {
      const [, path = named, method = 'any'] =
        /^(.*?)(?:\/index)?\.(get|post|put|patch|delete|head)$/.exec(named) ?? [];
      return reader.exportsOf(file, /^default$/).map(({ node, value }) => ({
        method: method.toUpperCase(),
        path,
        node,
        handler: value,
        middleware,
      }));
    });
  },
  provides: {},
  cors: [],
};
