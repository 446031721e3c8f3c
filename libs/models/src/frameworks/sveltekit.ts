import { exportedVerbs } from './file-routes';
import type { Framework } from './framework';

const ROUTE = /^src\/routes\/(.*)\+server\.[jt]s$/;

export const sveltekit: Framework = {
  name: 'SvelteKit',
  module: /^@sveltejs\/kit#/,
  packages: /^@sveltejs\/kit$/,
  routeFiles: ROUTE,
  declares(reader) {
    const middleware = reader.files
      .filter(({ path }) => /^src\/hooks\.server\.[jt]s$/.test(path))
      .flatMap(({ file }) =>
        reader.exportsOf(file, /^handle$/).map(({ node, value }) => value ?? node),
      );
    return exportedVerbs(reader, ROUTE).map((route) => ({ ...route, middleware }));
  },
  provides: {},
  cors: [],
};
