import { asRecord } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import {
  COMMAND_LINES,
  CONSUMES,
  DESKTOP_SHELLS,
  LONG_RUNNING,
  MOUNTS_PAGE,
  PAGE_FRAMEWORKS,
} from '#models';
import { changesState, type ProjectRoutes, type Route } from '#system/routes';
import type { RunsOnServer } from '#system/sides';
import type { Delivery } from './delivery';

export type ProjectKind = 'service' | 'worker' | 'front end' | 'library';

export interface KindFacts
  extends Pick<Delivery, 'packageJsons'>, Pick<ProjectRoutes, 'allRoutes' | 'frameworks'> {
  code: Code;
  wide: Code;
  isLive: (node: Node) => boolean;
  runsOnServer: RunsOnServer;
  /** Nx's `projectType`, where project.json gives one. */
  declared: unknown;
}

export const isProbe = ({ path }: Route): boolean => /metrics|health|live|ready|debug/.test(path);

/** What sort of project it is, and the code that starts it. A command counts as a library. */
export function detectKind(facts: KindFacts): { kind: ProjectKind; start?: Node } {
  const { code, wide, allRoutes, isLive, declared } = facts;
  if (declared === 'library') return { kind: 'library' };
  const [main] = mainFunctions(code);
  const own = new Set(code.files);
  const runs = (node: Node): boolean =>
    isLive(node) &&
    (node.file.semantics.packages
      ? main !== undefined
      : !isPublished(facts) || !node.closest('function'));
  const running = (nodes: readonly Node[]): Node[] =>
    nodes.filter(runs).sort((a, b) => Number(own.has(b.file)) - Number(own.has(a.file)));

  const servers = running(serverStarts(facts)).filter(facts.runsOnServer);
  const routed = allRoutes.some((route) => route.node.file.semantics.packages && !isProbe(route));
  const serves = servers[0] ?? running(hostedApps(facts))[0] ?? (routed ? main : undefined);
  const [works] = running([...wide.callsTo(CONSUMES), ...wide.callsTo(LONG_RUNNING)]);
  const onlyProbes = allRoutes.length > 0 && allRoutes.every(isProbe);
  if (serves && !(works && onlyProbes) && !servesItsUser(facts, servers))
    return { kind: 'service', start: serves };
  if (servesFiles(facts)) return { kind: 'service' };
  if (works) return { kind: 'worker', start: works };
  const [mount] = code.uses(MOUNTS_PAGE);
  const hasPages =
    code.uses(PAGE_FRAMEWORKS).length > 0 ||
    (declared === 'application' && !code.files.every(facts.runsOnServer));
  return mount || hasPages ? { kind: 'front end', start: mount } : { kind: 'library' };
}

export function mainFunctions(code: Code): Node[] {
  return code.named('function', 'main').filter(({ file }) => file.packageName === 'main');
}

function serverStarts({ wide, frameworks }: KindFacts): Node[] {
  if (frameworks.length === 0) return [];
  return [
    ...frameworks.flatMap(({ serves }) => (serves ? wide.callsTo(serves) : [])),
    // An application is often made in one file and served in another, out of sight of its origin.
    ...wide
      .named('call', /^(listen|Listen|ListenAndServe(TLS)?)$/)
      .filter((call) => !wide.callee(call).startsWith('net#')),
  ];
}

function hostedApps(facts: KindFacts): Node[] {
  const { code, frameworks, allRoutes } = facts;
  if (allRoutes.length === 0 || isPublished(facts)) return [];
  return frameworks.flatMap(({ hosted }) => (hosted ? code.uses(hosted) : []));
}

/** A site with one route for its search or its previews is still a front end. */
function servesFiles(facts: KindFacts): boolean {
  const routes = facts.allRoutes.filter(({ framework }) => framework.routeFiles !== undefined);
  return !isPublished(facts) && routes.length > 2 && routes.some(changesState);
}

const SERVE_COMMAND = /^(serve|server|start|daemon)( |$)/;
const LOOPBACK = /^(https?:\/\/)?(localhost|127\.0\.0\.1|\[::1\])(:|$)|^:0$/;

/** A command or a desktop application may listen for a moment, as for the answer to a login. */
function servesItsUser(
  { code, allRoutes, packageJsons }: KindFacts,
  servers: readonly Node[],
): boolean {
  if (code.uses(DESKTOP_SHELLS).length > 0) return true;
  const parsers = code.uses(COMMAND_LINES);
  const [nearest] = packageJsons;
  const isInstalled = nearest?.own === true && nearest.content.raw.bin !== undefined;
  if (parsers.length === 0 && !isInstalled) return false;
  const names = parsers.flatMap((node) => [node.get(/^(Use|Name)$/), node.args[0]]);
  if (names.some((name) => SERVE_COMMAND.test(code.stringOf(name) ?? ''))) return false;
  if (isInstalled && parsers.length > 0 && allRoutes.length === 0) return true;
  const isLocal = ({ file }: Node): boolean =>
    file.all('string').some(({ name }) => LOOPBACK.test(name));
  const isAside = (route: Route): boolean =>
    isProbe(route) || /callback|redirect/i.test(route.path);
  return allRoutes.length > 0 && allRoutes.every(isAside)
    ? true
    : allRoutes.length <= 2 && !allRoutes.some(changesState) && servers.every(isLocal);
}

/** A package that others install starts a server only when they ask it to. */
function isPublished({ packageJsons: [nearest], declared }: KindFacts): boolean {
  if (!nearest?.own || declared === 'application') return false;
  const { raw, scripts } = nearest.content;
  const offersCode =
    Boolean(raw.exports ?? raw.types ?? raw.typings ?? raw.files) ||
    Object.keys(asRecord(raw.peerDependencies)).length > 0;
  return offersCode && !scripts.start && !(raw.private === true && scripts.dev);
}
