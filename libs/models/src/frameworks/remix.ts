import { joinPath, parentOf } from '#core';
import type { CodeFile, Node } from '#languages';
import { methodsTestedIn } from './file-routes';
import type { Framework } from './framework';
import type { RouteReader } from './routing';

/** A module in `routes`, or the `route` module of a folder there. Folders that end in + only group. */
const FLAT_ROUTE = /^app\/routes\/((?:[^/]+\+\/)*[^/]+?)(?:\/(?:route|index))?\.[jt]sx?$/;
const CONFIG = /^@react-router\/dev\/routes#(route|index|prefix)$/;

/** React Router is its later name. */
export const remix: Framework = {
  name: 'Remix',
  module: /^(@remix-run\/(node|react|server-runtime|express|cloudflare)|@react-router\/[\w/-]+)#/,
  packages: /^(@remix-run\/(node|react|dev)|@react-router\/\w+)$/,
  routeFiles: /^app\/routes[./]/,
  declares(reader) {
    const paths = new Map([...byConvention(reader), ...byConfig(reader)]);
    return [...paths].flatMap(([file, path]) =>
      reader.exportsOf(file, /^(loader|action)$/).flatMap(({ name, node, value }) => {
        const changes = methodsTestedIn(file).filter((method) =>
          /^(POST|PUT|PATCH|DELETE)$/.test(method),
        );
        const methods = name === 'loader' ? ['GET'] : changes.length > 0 ? changes : ['POST'];
        return methods.map((method) => ({ method, path, node, handler: value }));
      }),
    );
  },
  provides: {},
  cors: [],
};

function byConvention({ files }: RouteReader): [CodeFile, string][] {
  return files.flatMap(({ file, path }): [CodeFile, string][] => {
    const name = FLAT_ROUTE.exec(path)?.[1];
    if (name === undefined) return [];
    const segments = (name.replaceAll('+/', '.').match(/(\[[^[\]]*\]|[^.[])+/g) ?? [])
      .filter((segment) => !segment.startsWith('_') && segment !== 'index')
      .map((segment) =>
        segment
          .replace(/_$/, '')
          .replace(/^\(\$(\w+)\)$/, ':$1?')
          .replace(/^\$$/, '*')
          .replace(/^\$(\w+)/, '{$1}')
          .replace(/[[\]]/g, ''),
      );
    return [[file, `/${segments.join('/')}`]];
  });
}

function byConfig({ code, files, text }: RouteReader): [CodeFile, string][] {
  const calls = code.callsTo(CONFIG);
  const pathOf = (call: Node | undefined): string => {
    if (!call) return '';
    const own = calls.includes(call) && call.name !== 'index' ? `/${text(call.args[0])}` : '';
    return pathOf(call.closest('call')) + own;
  };
  return calls.flatMap((call): [CodeFile, string][] => {
    const module = joinPath(
      parentOf(call.file.path),
      text(call.args[call.name === 'index' ? 0 : 1]),
    );
    const found = files.find(({ file }) => file.path === module);
    return found ? [[found.file, pathOf(call) || '/']] : [];
  });
}
