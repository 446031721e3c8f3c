import type { Node } from '#languages';
import type { Framework } from '#models';

export interface Route {
  /** In upper case, or ANY. */
  method: string;
  /** As it is declared, without the prefix of whatever mounts its router. */
  path: string;
  /** From the server's root: `/v1/orders/{id}`. `*` is the rest of a path, and `${}` what is not known. */
  fullPath: string;
  parameters: readonly string[];
  /** What else tells it from a route with that path, such as a version or a parameter's pattern. */
  constraints: string;
  /** Whether it was followed up to an application. If not, a prefix and middleware may be missing. */
  isPlaced: boolean;
  /** The outermost router that it was followed to, or the call of the function that makes it. */
  application?: Node;
  node: Node;
  framework: Framework;
  /** All that runs before the handler, in order: that of the application, the mounts, the groups and the route. */
  middleware: readonly Node[];
  /** As written on the route: the arguments between the path and the handler, or the decorators. */
  ownMiddleware: readonly Node[];
  /** The handler's function, where it can be found. */
  handler?: Node;
}

/** A place where routes may be missing, or not where they seem. */
export interface RouteGap {
  node: Node;
  /** What could not be read, as in "where this router is mounted". */
  why: string;
  /** Routes may be missing from the list. Otherwise only a prefix or middleware may be. */
  hidesRoutes: boolean;
}

export interface ProjectRoutes {
  frameworks: readonly Framework[];
  /** The project's own routes. */
  routes: readonly Route[];
  /** Those, and the ones that its libraries add for it. */
  allRoutes: readonly Route[];
  /** The list is complete where there are none. */
  routeGaps: readonly RouteGap[];
}

const INFRASTRUCTURE =
  /^\/?(\*|$)|(^|\/)(_*health\w*|live\w*|ready\w*|readiness|ping|status|metrics|version|swagger|docs?|openapi|debug|favicon|robots|\.well-known)([/.*-]|$)/i;

/** Whether a route belongs to the API itself, and not to probes, metrics or docs. */
export function isBusinessRoute({ fullPath: path, method }: Route): boolean {
  return !INFRASTRUCTURE.test(path) || (path.length <= 1 && method !== 'GET' && method !== 'ANY');
}

export function changesState({ method }: Route): boolean {
  return /^(POST|PUT|PATCH|DELETE)$/.test(method);
}
