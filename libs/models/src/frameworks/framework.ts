import type { Code } from '#analysis';
import type { Node } from '#languages';
import type { DeclaredRoute, RouteReader, Routing } from './routing';

/** What a framework's middleware and plugins can give a service. */
type Feature =
  | 'api-docs'
  | 'api-versioning'
  | 'authentication'
  | 'circuit-breaker'
  | 'graceful-shutdown'
  | 'health-endpoint'
  | 'idempotency'
  | 'input-validation'
  | 'metrics'
  | 'rate-limit'
  | 'security-headers'
  | 'structured-logger'
  | 'tracing';

/** A CORS middleware. */
export interface CorsMiddleware {
  /** The origin of the call that makes it, or of the plugin that is registered. */
  from: RegExp;
  /** Whether it admits every origin when it is given none. */
  openByDefault: boolean;
}

/** What is particular to one web framework. Its patterns match origins, as `Code` gives them. */
export interface Framework {
  name: string;
  /** A module whose use means that the project is built on it. */
  module: RegExp;
  /** A framework that makes routes of files is in use where the manifest names one of these. */
  packages?: RegExp;
  /** The call that starts to serve. A router that another framework serves has none. */
  serves?: RegExp;
  /** The call that makes an application, where a host can serve it with no call of ours. */
  hosted?: RegExp;
  /** The methods that declare a route, given a path and then handlers. */
  verbs?: RegExp;
  routing?: Routing;
  /** The files that it makes routes of, by their path in the project. */
  routeFiles?: RegExp;
  /** Lists the routes of a framework that has no routers. */
  declares?: (reader: RouteReader) => DeclaredRoute[];
  /** Its middleware and plugins, and any other way in which it gives a feature. */
  provides: Partial<Record<Feature, RegExp | ((code: Code) => readonly Node[])>>;
  cors: CorsMiddleware[];
}

export const SCRIPT_VERBS = /^(get|post|put|patch|delete|del|head|options|all)$/;
