import { relativePath } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import { FRAMEWORKS, LETS_ALL_IN, type Framework } from '#models';
import type { ProjectCode } from '../facts/project-code';
import { findRoutes } from './find-routes';
import { reachedFrom } from './reached-code';
import { Reading } from './reading';
import type { ProjectRoutes } from './route';

type Program = Pick<ProjectCode, 'code' | 'wide' | 'isLive' | 'root' | 'packages' | 'resolve'>;

export function routesOf(program: Program): ProjectRoutes {
  const { code, wide, isLive, root = '.', resolve = () => [] } = program;
  const own = new Set(code.files);
  const frameworks = FRAMEWORKS.filter((framework) => isBuiltOn(program, framework));
  const reading = new Reading(wide, frameworks, code.files, root, resolve);
  const found = findRoutes(reading);
  // A server whose routes are all out of sight must not pass for one that has none.
  const servers =
    found.length > 0
      ? []
      : frameworks.flatMap(({ serves }) => (serves ? code.callsTo(serves) : []));
  for (const server of servers.filter((call) => servesUnread(wide, call)))
    reading.gap(server, 'what this server is given to serve');
  return {
    frameworks,
    routes: found.filter(({ node }) => own.has(node.file)),
    allRoutes: found.filter(({ node }) => own.has(node.file) || isLive(node)),
    routeGaps: reading.gaps.filter(({ node }) => own.has(node.file)),
  };
}

function isBuiltOn(
  { code, wide, root = '.', packages = [] }: Program,
  framework: Framework,
): boolean {
  const { module, routeFiles } = framework;
  if (!routeFiles) return wide.uses(module).length > 0;
  if (!code.files.some(({ path }) => routeFiles.test(relativePath(root, path)))) return false;
  const imported = code.files.flatMap(({ imports }) => imports.map((each) => `${each.module}#`));
  return (
    packages.some((name) => framework.packages?.test(name)) ||
    imported.some((name) => module.test(name))
  );
}

/** Whether it is given a handler that may choose among routes in a way that has no declaration here. */
function servesUnread(code: Code, server: Node): boolean {
  const isForeign = (origin: string): boolean =>
    origin.includes('#') &&
    !/^(os|flag|process)#/.test(origin) &&
    !LETS_ALL_IN.test(origin) &&
    !FRAMEWORKS.some(({ module }) => module.test(origin));
  const handsOn = (fn: Node): boolean => reachedFrom(code, [fn], 1).length > 1;
  const makers = server.receiver ? code.valuesOf(server.receiver) : [];
  // What a call such as `listen` is given last is its callback.
  return (makers.some(({ kind }) => kind === 'call' || kind === 'object') ? makers : [server])
    .flatMap(
      (holder) => holder.get('Handler') ?? (holder.kind === 'call' ? holder.args.slice(-1) : []),
    )
    .some(
      (handler) =>
        isForeign(code.foreignOrigin(handler)) || code.functionsOf(handler).some(handsOn),
    );
}
