import type { Node } from '#languages';
import type { Framework } from '#models';

export interface Route {
  /** In upper case, or ANY. */
  method: string;
  /** As it is declared, without the prefix of whatever mounts its router. */
  path: string;
  node: Node;
  framework: Framework;
  /** The arguments between the path and the handler, or the decorators. */
  middleware: readonly Node[];
  /** The handler's function, where it can be found. */
  handler?: Node;
}

export interface ProjectRoutes {
  frameworks: readonly Framework[];
  /** The project's own routes. */
  routes: readonly Route[];
  /** Those, and the ones that its libraries add for it. */
  allRoutes: readonly Route[];
}

const INFRASTRUCTURE =
  /^\/?(\*|$)|(^|\/)(_*health\w*|live\w*|ready\w*|readiness|ping|status|metrics|version|swagger|docs?|openapi|debug|favicon|robots|\.well-known)([/.*-]|$)/i;

/** Whether a route belongs to the API itself, and not to probes, metrics or docs. */
export function isBusinessRoute({ path, method }: Route): boolean {
  return !INFRASTRUCTURE.test(path) || (path.length <= 1 && method !== 'GET' && method !== 'ANY');
}

export function changesState({ method }: Route): boolean {
  return method !== 'GET' && method !== 'ANY';
}
