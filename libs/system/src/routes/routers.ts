import { addTo, memoise, once } from '#core';
import type { Node } from '#languages';
import type { Framework, Plugin } from '#models';
import type { Reading } from './reading';
import { callsTo, entering, siteOf, type Site } from './sites';

/** How a router hangs under another. */
export interface Link {
  parent: Site;
  /** The call or argument that puts it there. */
  at: Site;
  prefix: string;
  middleware: readonly Site[];
  /** The middleware that is put on the child also stands before its parent's other routes. */
  shares?: boolean;
}

/** Finds the router behind an expression. A router is the call that makes it, or a callback that is given one. */
export class Routers {
  private readonly callbacks = once(() => {
    const found = new Map<Node, (Plugin & { call: Node })[]>();
    for (const call of this.reading.callsThat('group', 'subgroup', 'plugin'))
      for (const plugin of this.pluginsOf(call)) addTo(found, plugin.fn, { ...plugin, call });
    return found;
  });
  /** One node for each name that nothing declares. */
  private readonly unbound = new Map<string, Node>();
  private readonly inProgress = new Set<Node>();

  readonly makerOf = memoise((node: Node): Framework | undefined => {
    const { code } = this.reading;
    const origin = node.kind === 'call' ? `${code.callee(node)}()` : code.origin(node);
    const isNew =
      node.kind === 'object' || (node.kind === 'call' && code.calleesOf(node).length === 0);
    return isNew || origin.endsWith('#')
      ? this.reading.frameworks.find(({ routing }) => routing?.makes.test(origin))
      : undefined;
  });

  constructor(private readonly reading: Reading) {}

  /** What cannot be followed to a router stands for an unknown one. */
  behind(start: Site): Site[] {
    if (this.inProgress.has(start.node)) return [];
    this.inProgress.add(start.node);
    const found = this.reading.sites
      .sources(start, (site) => this.endAt(site))
      .map((site) => this.canonical(site));
    this.inProgress.delete(start.node);
    const known = found.filter(({ node }) => this.isKnown(node));
    return known.length > 0 ? known : found;
  }

  /** The routers that a method is called on. */
  under({ node: { receiver }, frames }: Site): Site[] {
    return receiver ? this.behind(siteOf(receiver, frames)) : [];
  }

  /** For `new Subclass()`, the call in which it makes the router that it extends. */
  baseCallOf(node: Node): Node | undefined {
    const { code, frameworks } = this.reading;
    const [constructor] = node.is('new') ? code.calleesOf(node) : [];
    const base = constructor?.all('call').find(({ first }) => first?.name === 'super');
    const origin = code.foreignOrigin(base?.first);
    return frameworks.some(({ routing }) => routing?.from.test(origin)) ? base : undefined;
  }

  isKnown(node: Node): boolean {
    return (
      this.baseCallOf(node) !== undefined ||
      this.makerOf(node) !== undefined ||
      this.callbacks().has(node) ||
      this.isGroup(node)
    );
  }

  /** The parents of a group or a plugin. */
  linksOf(router: Site): Link[] {
    const { node, frames } = router;
    const plugin = this.callbacks()
      .get(node)
      ?.find(({ call }) => call === frames.get(node));
    const call = plugin?.call ?? (this.isGroup(node) ? node : undefined);
    if (!call) return [];
    const shares =
      plugin?.shares === true || this.reading.frameworkOf(call)?.routing?.sharedGroups === true;
    return this.under(siteOf(call, frames)).flatMap((parent): Link[] => {
      const args = call.args.map((arg) => siteOf(arg, parent.frames));
      const link = { parent, at: siteOf(call, parent.frames), shares };
      if (plugin && this.reading.stepOf(call) === 'plugin')
        return [{ ...link, prefix: plugin.prefix, middleware: [] }];
      const [first] = args;
      const path = this.reading.stepOf(call) === 'subgroup' ? undefined : first;
      const middleware = args.filter((arg) => arg !== path && !this.callbackIn(call, arg.node));
      return (path ? this.reading.texts(path) : [{ text: '' }]).map(({ text }) => ({
        ...link,
        prefix: text,
        middleware,
      }));
    });
  }

  /** Two sites are one router unless different calls led to them. */
  static areSame(left: Site, right: Site): boolean {
    const others = callsTo(right);
    return (
      left.node === right.node && callsTo(left).every((call, at) => (others[at] ?? call) === call)
    );
  }

  private isGroup(node: Node): boolean {
    const step = this.reading.stepOf(node);
    return (
      (step === 'group' || step === 'subgroup' || step === 'path') &&
      this.reading.code.calleesOf(node).length === 0
    );
  }

  private callbackIn(call: Node, arg: Node): boolean {
    return arg === call.last && this.pluginsOf(call).length > 0;
  }

  private pluginsOf(call: Node): Plugin[] {
    const { code } = this.reading;
    const routing = this.reading.frameworkOf(call)?.routing;
    if (this.reading.stepOf(call) === 'plugin') return routing?.plugins?.(this.reading, call) ?? [];
    const given = this.reading.items(call.args.at(-1)).flatMap((value) => code.functionsOf(value));
    const takesRouter = (fn: Node): boolean => {
      const type = firstParameter(fn)?.declared;
      return type !== undefined && routing?.from.test(code.origin(type)) === true;
    };
    return given.filter(takesRouter).map((fn) => ({ fn, prefix: '', shares: false }));
  }

  private endAt(site: Site): Site[] | undefined {
    const { node, frames } = site;
    const { code } = this.reading;
    if (this.makerOf(node)) return [site];
    if (node.kind === 'call') {
      if (this.isGroup(node)) {
        const [callback] = this.pluginsOf(node);
        return [callback ? siteOf(callback.fn, entering(frames, callback.fn, node)) : site];
      }
      const chains =
        this.reading.stepOf(node) ?? this.reading.frameworkOf(node)?.verbs?.test(node.name);
      return chains && node.receiver && code.calleesOf(node).length === 0
        ? this.under(site)
        : undefined;
    }
    if (node.kind === 'name' && node.name === 'this') {
      const [constructor] =
        node.closest('class')?.children.filter(({ name }) => name === 'constructor') ?? [];
      const made = constructor
        ? code.callersOf(constructor).filter((call) => this.baseCallOf(call))
        : [];
      return constructor && made.length > 0
        ? made.map((call) => siteOf(call, entering(frames, constructor, call)))
        : undefined;
    }
    const declaration = node.kind === 'name' ? code.bindingOf(node)?.declaration : undefined;
    const fn = declaration?.kind === 'parameter' ? declaration.scope : undefined;
    const plugins = fn && firstParameter(fn) === declaration ? this.callbacks().get(fn) : undefined;
    if (!fn || !plugins) return undefined;
    const entered = frames.get(fn);
    if (entered)
      return plugins.some(({ call }) => call === entered) ? [siteOf(fn, frames)] : undefined;
    return plugins.map(({ call }) => siteOf(fn, entering(frames, fn, call)));
  }

  private canonical(site: Site): Site {
    const { node, frames } = site;
    if (node.kind !== 'name' && node.kind !== 'member') return site;
    const holder = this.makerOf(node) ? undefined : this.reading.code.declarationOf(node).holder;
    const key = this.makerOf(node)
      ? this.reading.code.origin(node)
      : `${node.file.path} ${node.path}`;
    if (!holder && !this.unbound.has(key)) this.unbound.set(key, node);
    return siteOf(holder ?? this.unbound.get(key) ?? node, frames);
  }
}

function firstParameter(fn: Node): Node | undefined {
  return fn.children.find((child) => child.kind === 'parameter' && !child.is('receiver'));
}
