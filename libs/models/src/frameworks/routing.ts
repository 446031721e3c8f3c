import type { Code } from '#analysis';
import type { CodeFile, Node } from '#languages';

/** What a method of a router does, besides declaring a route. */
export type Step =
  /** Takes an optional path, and then middleware and routers. */
  | 'use'
  /** Takes a path and a router, whose wrappers stand before that router alone. */
  | 'mount'
  /** Gives a router under a path and middleware, as its result or to a callback. */
  | 'group'
  /** The same with no path. */
  | 'subgroup'
  /** Gives something whose verbs need no path of their own. */
  | 'path'
  /** Calls a function with a router, under the `prefix` of its options. */
  | 'plugin'
  /** Takes the name of an event and a function, which is middleware if `Routing.hooks` has the name. */
  | 'hook'
  /** Puts a path before all of the router's own. */
  | 'prefix'
  /** Names the methods of the route in the same chain. */
  | 'methods'
  /** Narrows the route in the same chain by something other than its method and path. */
  | 'constraint'
  /** Takes an object with a method and a path. */
  | 'described'
  /** Stands for the router itself. */
  | 'same';

/** A function that a framework calls with a router. */
export interface Plugin {
  fn: Node;
  prefix: string;
  /** Its middleware also stands before the routes beside it. */
  shares: boolean;
}

/** How a framework's routers are made and put together. */
export interface Routing {
  /** The origins of its routers, and so of their methods. */
  from: RegExp;
  /** The origin of a new router. */
  makes: RegExp;
  /** Those of them that serve nothing until they are mounted. */
  parts?: RegExp;
  steps: Readonly<Record<string, Step>>;
  /** The events, and the keys of a route's options, that hold middleware. */
  hooks?: RegExp;
  /** A route's middleware comes after its handler. */
  handlerFirst?: boolean;
  /** Middleware also stands before the routes that were declared earlier. */
  anyOrder?: boolean;
  /** A group's middleware stands before every later route under its path. */
  sharedGroups?: boolean;
  /** Middleware under a path covers what lies below only if the path ends in `*`. */
  exactUse?: boolean;
  /** The routers on which a path that ends in a slash takes all below it. */
  subtrees?: RegExp;
  /** The functions that a `plugin` step stands for. */
  plugins?: (reader: RouteReader, call: Node) => Plugin[];
}

/** Calls that take a path and a router, and serve the router under that path. */
export const MOUNTING_WRAPPERS = /^(net\/http#StripPrefix|koa-mount#)$/;
/** Calls that take any framework's router, an object with a method and a path, and a handler. */
export const REGISTERS_ROUTE = /danielgtaylor\/huma#Register$/;
/** The method by which an object handles a request. */
export const HANDLER_METHOD = 'ServeHTTP';
/** Calls that serve the router which they are given, and servers that hold one as `Handler`. */
export const SERVERS = /^net\/http#(ListenAndServe(TLS)?|Serve(TLS)?|Server)$/;

/** What a framework that has no routers can ask while it lists its routes. */
export interface RouteReader {
  code: Code;
  /** The project's own files, each with its path in the project. */
  files: readonly { file: CodeFile; path: string }[];
  /** With HOLE for what is not known. */
  text: (node: Node | undefined) => string;
  /** What an expression may hold, with lists taken apart. */
  items: (node: Node | undefined) => Node[];
  exportsOf: (file: CodeFile, name: RegExp) => { name: string; node: Node; value?: Node }[];
  /** Records that routes may be missing, or else that they may be misplaced. */
  gap: (node: Node, why: string, hidesRoutes?: boolean) => void;
}

export interface DeclaredRoute {
  method: string;
  path: string;
  /** What comes before `path`. */
  prefix?: string;
  node: Node;
  handler?: Node | undefined;
  /** The middleware that is written on it. */
  own?: readonly Node[];
  /** All that stands before it, where that is more. */
  middleware?: readonly Node[];
  constraints?: string;
}
