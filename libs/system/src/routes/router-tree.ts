import { addTo, unique } from '#core';
import { unwrapped, type Node } from '#languages';
import { MOUNTING_WRAPPERS, SERVERS, type Framework } from '#models';
import { isUnder, joinPaths } from './normal-path';
import type { Reading } from './reading';
import { Routers, type Link } from './routers';
import { callsTo, siteOf, type Site } from './sites';

interface Use {
  on: Site;
  middleware: Site;
  scope: string;
}

/** A router inside an expression, with the wrappers around it. */
export interface Held {
  router: Site;
  prefix: string;
  wrappers: Site[];
}

/** One way from the server to a route. */
export interface Way {
  path: string;
  middleware: Site[];
  /** The outermost router that was found. */
  top: Site;
}

const DEEPEST = 16;

/** What is mounted where, and which middleware is on each router. */
export class RouterTree {
  private readonly uses = new Map<Node, Use[]>();
  private readonly mounts = new Map<Node, (Link & { child: Site })[]>();
  private readonly prefixes = new Map<Node, { on: Site; text: string }[]>();
  private readonly served = new Map<Node, Site[]>();

  /** `hosts` are the routers, known or not, that routes are declared on. */
  constructor(
    private readonly reading: Reading,
    private readonly routers: Routers,
    private readonly hosts: ReadonlySet<Node>,
  ) {
    for (const call of reading.callsThat('use', 'mount', 'hook', 'prefix'))
      for (const router of routers.under(siteOf(call))) this.read(call, router);
    for (const call of reading
      .callsThat('group')
      .filter((each) => reading.frameworkOf(each)?.routing?.sharedGroups))
      for (const { parent, prefix, middleware } of routers.linksOf(siteOf(call)))
        for (const each of middleware) this.use(parent, each, prefix);
    for (const server of reading.code.uses(SERVERS)) {
      const handler = server.kind === 'object' ? server.get('Handler') : server.args.at(-1);
      for (const { router, wrappers } of handler ? this.heldBy(siteOf(handler)) : [])
        this.served.set(router.node, [...(this.served.get(router.node) ?? []), ...wrappers]);
    }
  }

  /** The routers in an expression such as `logged(strip("/api", router))`. */
  heldBy(site: Site, depth = 0): Held[] {
    if (depth > 8 || /^(function|string|template|number)$/.test(site.node.kind)) return [];
    return this.reading.sites
      .sources(site, (each) => (each.node.kind === 'call' ? [each] : this.known(each)))
      .flatMap((source) => {
        const { node, frames } = source;
        const wrapped =
          node.kind === 'call' && !this.routers.isKnown(node) ? this.wrappedIn(source, depth) : [];
        const direct = this.routers.behind(source).filter((router) => this.isRouter(router));
        // A function that is given a router to declare routes on may return it, and wraps nothing.
        if (direct.length > 0)
          return direct.map((router) => ({ router, prefix: '', wrappers: [] }));
        if (wrapped.length > 0) return wrapped;
        const inner =
          node.kind === 'array'
            ? node.children.map((child) => siteOf(child, frames))
            : this.reading.sites.before(source);
        return inner.flatMap((each) => this.heldBy(each, depth + 1));
      });
  }

  mount(parent: Site, at: Site, prefix: string, { router, prefix: inner, wrappers }: Held): void {
    // Mounting a group mounts the router that it was made from.
    const [link] = router.node.kind === 'call' ? this.routers.linksOf(router) : [];
    if (link) this.mount(parent, at, prefix, { router: link.parent, prefix: inner, wrappers });
    else if (!Routers.areSame(router, parent))
      addTo(this.mounts, router.node, {
        child: router,
        // A function that serves whichever router it is given makes one server for each caller.
        parent: siteOf(parent.node, new Map([...router.frames, ...parent.frames])),
        at,
        prefix: joinPaths(prefix, inner),
        middleware: wrappers,
      });
  }

  /** Each way to something that is put on a router under `path`. */
  waysTo(
    router: Site,
    at: Site,
    path: string,
    framework: Framework,
    trail: readonly Node[] = [],
  ): Way[] {
    const { anyOrder = false, exactUse } =
      (this.routers.makerOf(router.node) ?? framework).routing ?? {};
    const own = (this.uses.get(router.node) ?? [])
      .filter(({ on, scope }) => Routers.areSame(on, router) && isUnder(scope, path, exactUse))
      .filter(({ middleware }) => anyOrder || this.order(middleware, at) <= 0)
      // A factory's middleware may be what this router's caller gave it.
      .map(({ middleware: { node, frames } }) =>
        siteOf(node, frames.size > 0 ? frames : router.frames),
      )
      .sort((a, b) => this.order(a, b));
    const inner = joinPaths(this.prefixOf(router), path);
    const mounts = (this.mounts.get(router.node) ?? []).filter(({ child }) =>
      Routers.areSame(child, router),
    );
    const links =
      trail.length > DEEPEST || trail.includes(router.node)
        ? []
        : [...this.routers.linksOf(router), ...mounts];
    if (links.length === 0)
      return [
        { path: inner, middleware: [...(this.served.get(router.node) ?? []), ...own], top: router },
      ];
    return links.flatMap((link) =>
      this.waysTo(
        link.parent,
        // A shared group is only a name for a path, so what counts is when the route is added.
        link.shares ? at : link.at,
        joinPaths(link.prefix, inner),
        framework,
        [...trail, router.node],
      ).map((way) => ({
        ...way,
        middleware: unique([...way.middleware, ...link.middleware, ...own]),
      })),
    );
  }

  private known(site: Site): Site[] | undefined {
    return this.routers.makerOf(site.node) ? [site] : undefined;
  }

  private isRouter({ node }: Site): boolean {
    return this.routers.isKnown(node) || (node.kind === 'call' && this.hosts.has(node));
  }

  private wrappedIn({ node, frames }: Site, depth: number): Held[] {
    const strips = MOUNTING_WRAPPERS.test(this.reading.code.callee(node));
    const [path] = strips && node.args.length > 1 ? node.args : [];
    const prefix = path ? (this.reading.texts(siteOf(path, frames))[0]?.text ?? '') : '';
    const wrapper = strips || !node.first ? [] : [siteOf(unwrapped(node.first), frames)];
    return node.args
      .filter((arg) => arg !== path)
      .flatMap((arg) => this.heldBy(siteOf(arg, frames), depth + 1))
      .map((held) => ({
        ...held,
        prefix: joinPaths(prefix, held.prefix),
        wrappers: [...wrapper, ...held.wrappers],
      }));
  }

  private read(call: Node, router: Site): void {
    const { reading } = this;
    const step = reading.stepOf(call);
    const [first] = call.args.map((arg) => siteOf(arg, router.frames));
    if (!first) return;
    if (step === 'hook') {
      const isMiddleware = reading
        .frameworkOf(call)
        ?.routing?.hooks?.test(reading.text(first.node));
      if (isMiddleware && call.last) this.use(router, siteOf(call.last, router.frames), '');
      return;
    }
    const hasPath =
      step === 'prefix' || (call.args.length > 1 && (step === 'mount' || reading.isPath(first)));
    for (const { text, frames } of hasPath
      ? reading.texts(first)
      : [{ text: '', frames: router.frames }]) {
      if (step === 'prefix') addTo(this.prefixes, router.node, { on: router, text });
      for (const arg of call.args.slice(hasPath ? 1 : 0)) {
        const at = siteOf(arg, frames);
        const held = this.heldBy(at);
        for (const each of held) this.mount(router, at, text, each);
        if (held.length > 0) continue;
        if (step === 'use') this.useOrMiss(router, at, text);
        else if (!reading.code.foreignOrigin(arg).includes('#'))
          reading.gap(call, 'what is mounted here');
      }
    }
  }

  /** What `use` is given and holds no known router: middleware, unless its form says that it is a router. */
  private useOrMiss(on: Site, { node, frames }: Site, scope: string): void {
    const { reading } = this;
    const [path, inner] = MOUNTING_WRAPPERS.test(reading.code.callee(node)) ? node.args : [];
    if (path && inner) this.use(on, siteOf(inner, frames), joinPaths(scope, reading.text(path)));
    else if (reading.stepOf(node) === 'same') reading.gap(node, 'what is mounted here', false);
    else this.use(on, siteOf(node, frames), scope);
  }

  private use(on: Site, middleware: Site, scope: string, depth = 0): void {
    const shared = depth > DEEPEST ? [] : this.routers.linksOf(on).filter(({ shares }) => shares);
    for (const { parent, prefix } of shared)
      this.use(parent, middleware, joinPaths(prefix, scope), depth + 1);
    if (shared.length === 0) addTo(this.uses, on.node, { on, middleware, scope });
  }

  private prefixOf(router: Site): string {
    const { node, frames } = router;
    const set = this.prefixes.get(node)?.findLast(({ on }) => Routers.areSame(on, router));
    const made =
      node.kind === 'call' && this.routers.makerOf(node) ? node : this.routers.baseCallOf(node);
    const option = made && this.reading.code.option(made, 'prefix');
    return set?.text ?? (option ? (this.reading.texts(siteOf(option, frames))[0]?.text ?? '') : '');
  }

  /** Which runs first, by the innermost function that leads to both. Zero where there is none. */
  private order(left: Site, right: Site): number {
    const onlyCaller = (fn: Node): Node | undefined => {
      const callers = this.reading.code.callersOf(fn);
      return callers.length === 1 ? callers[0] : undefined;
    };
    const placesOf = (site: Site): Node[] => [
      site.node,
      ...callsTo(siteOf(site.node.parent ?? site.node, site.frames), onlyCaller),
    ];
    const others = placesOf(right);
    for (const place of placesOf(left)) {
      const other = others.find((each) => each !== place && each.scope === place.scope);
      if (other) return place.end - other.end;
    }
    return 0;
  }
}
