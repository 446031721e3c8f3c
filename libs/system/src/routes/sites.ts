import {
  ELEMENT,
  positionOf,
  resultIndex,
  resultsOf,
  type Binding,
  type Code,
  type Keys,
} from '#analysis';
import { unwrapped, type Node } from '#languages';

/** The call by which each function was entered, and the element that each loop is at. */
export type Frames = ReadonlyMap<Node, Node>;

/**
 * An expression on one way through the program. `valuesOf` merges all ways, and routes must keep
 * them apart: a function that is given two groups declares its routes once under each.
 */
export interface Site {
  node: Node;
  frames: Frames;
}

interface Program {
  callersOf: (fn: Node) => readonly Node[];
  /** What the module that a call such as `require` loads offers under a name. */
  loadedBy: (call: Node, name: string) => Node | undefined;
}

const DEEPEST = 24;
const MOST_WAYS = 200;
const NO_FRAMES: Frames = new Map();

export const siteOf = (node: Node, frames = NO_FRAMES): Site => ({ node, frames });

export const entering = (frames: Frames, place: Node, by: Node): Frames =>
  new Map(frames).set(place, by);

/** The calls that lead to a site, innermost first. */
export function callsTo(
  { node, frames }: Site,
  otherwise?: (fn: Node) => Node | undefined,
): Node[] {
  const calls: Node[] = [];
  let fn = node.kind === 'function' ? node : node.closest('function');
  while (fn && calls.length < DEEPEST) {
    const call = frames.get(fn) ?? otherwise?.(fn);
    if (call) calls.push(call);
    fn = (call ?? fn).closest('function');
  }
  return calls;
}

export class Sites {
  private depth = 0;

  constructor(
    private readonly code: Code,
    private readonly program: Program,
  ) {}

  /** Where an expression's value is written. `ends` may answer for a site, and so stop the search there. */
  sources(start: Site, ends?: (site: Site) => Site[] | undefined): Site[] {
    let budget = MOST_WAYS * 5;
    const follow = (written: Site, trail: readonly Node[]): Site[] => {
      const site = siteOf(unwrapped(written.node), written.frames);
      if (trail.includes(site.node)) return [];
      const answer = ends?.(site);
      if (answer) return answer;
      const next = trail.length < DEEPEST && budget-- > 0 ? this.before(site) : [];
      const found = next.flatMap((each) => follow(each, [...trail, site.node]));
      return found.length > 0 ? found : [site];
    };
    return follow(start, []).slice(0, MOST_WAYS);
  }

  /** The same, with lists taken apart. */
  items(start: Site, depth = 0): Site[] {
    const whole =
      start.node.name === '...' && start.node.first
        ? siteOf(start.node.first, start.frames)
        : start;
    return this.sources(whole).flatMap((site) =>
      isList(site.node) && depth < 4
        ? site.node.children.flatMap((child) => this.items(siteOf(child, site.frames), depth + 1))
        : site,
    );
  }

  /** One step back from a value to where it came from. */
  before(site: Site, keys: Keys = []): Site[] {
    const { node, frames } = site;
    const here = (nodes: readonly Node[]): Site[] => nodes.map((each) => siteOf(each, frames));
    if (node.kind === 'choice') return here(node.args);
    if (node.kind === 'binary') return /^(\|\||\?\?)$/.test(node.name) ? here(node.children) : [];
    if (node.kind === 'call') return this.results(site, keys);
    if (node.kind !== 'name' && node.kind !== 'member') return [];
    const binding = this.code.bindingOf(node);
    if (binding) return this.given(binding, site);
    const parts =
      node.first && this.isLocal(node.first)
        ? this.part(siteOf(node.first, frames), [node.name])
        : [];
    const isSet = parts.some((part) => !/^(nil|null|undefined)$/.test(part.node.name));
    return isSet ? parts : here(this.code.valuesOf(node).filter((value) => value !== node));
  }

  /** A receiver's fields are set elsewhere, which only `valuesOf` can see. */
  private isLocal(owner: Node): boolean {
    const declaration = this.code.bindingOf(owner)?.declaration;
    return owner.name !== 'this' && declaration?.is('receiver') !== true;
  }

  private results({ node, frames }: Site, keys: Keys): Site[] {
    if (node.is('new')) return [];
    const loaded = this.program.loadedBy(node, 'default');
    if (loaded) return [siteOf(loaded, frames)];
    return this.code.calleesOf(node).flatMap((fn) => {
      const inside = entering(frames, fn, node);
      return resultsOf(fn, keys).map(({ value }) => siteOf(value, inside));
    });
  }

  private given(binding: Binding, site: Site): Site[] {
    const { declaration, value, keys, writes, name, fallback } = binding;
    const { node, frames } = site;
    const written = (write: Node): Site[] => {
      const at = write.targets.findIndex((target) => target.name === name);
      const source = write.name === '=' ? (write.values[at] ?? write.values[0]) : undefined;
      return source ? [siteOf(source, frames)] : [];
    };
    const latest = writes.findLast(
      (write) => write.scope === node.scope && write.file === node.file && write.end <= node.start,
    );
    if (latest && !latest.within('if')) return written(latest);
    const position = positionInPattern(binding);
    if (position !== undefined) {
      if (declaration.is('rest')) return this.restAt(declaration, position, frames);
      if (value) return this.nth(siteOf(value, frames), position);
    }
    const declared =
      declaration.kind === 'parameter'
        ? this.passed(binding, frames)
        : value
          ? [siteOf(value, frames)]
          : [];
    const parts = declared.flatMap((each) => this.part(each, keys, declaration));
    if (latest) return [...written(latest), ...parts];
    if (parts.length > 0) return parts;
    return fallback ? [siteOf(fallback, frames)] : writes.flatMap(written);
  }

  private passed(binding: Binding, frames: Frames): Site[] {
    const { declaration } = binding;
    const fn = declaration.scope;
    const { parent } = fn;
    const isFirst = fn.childrenOf('parameter')[0] === declaration;
    if (
      isFirst &&
      parent?.kind === 'call' &&
      /^(forEach|map)$/.test(parent.name) &&
      parent.receiver
    )
      return this.part(siteOf(parent.receiver, frames), [ELEMENT], declaration);
    return this.argumentAt(fn, positionOf(binding) ?? -1, frames);
  }

  private argumentAt(fn: Node, position: number, frames: Frames): Site[] {
    const entered = frames.get(fn);
    return (position < 0 ? [] : entered ? [entered] : this.program.callersOf(fn)).flatMap(
      (call) => {
        const inside = entered ? frames : entering(frames, fn, call);
        const spreadAt = call.args.findIndex(
          ({ kind, name }) => kind === 'unary' && name === '...',
        );
        const spread =
          spreadAt >= 0 && spreadAt <= position ? call.args[spreadAt]?.first : undefined;
        if (spread) return this.nth(siteOf(spread, inside), position - spreadAt);
        const argument = call.args[position];
        return argument ? siteOf(argument, inside) : [];
      },
    );
  }

  private restAt(rest: Node, position: number, frames: Frames): Site[] {
    return this.argumentAt(
      rest.scope,
      rest.scope.childrenOf('parameter').length - 1 + position,
      frames,
    );
  }

  private nth(list: Site, position: number): Site[] {
    if (this.depth > 4) return [];
    this.depth++;
    const declaration = this.code.bindingOf(list.node)?.declaration;
    const found = declaration?.is('rest')
      ? this.restAt(declaration, position, list.frames)
      : this.sources(list).flatMap(({ node, frames }) =>
          isList(node)
            ? node.children.slice(position, position + 1).map((child) => siteOf(child, frames))
            : [],
        );
    this.depth--;
    return found;
  }

  private part(whole: Site, [key, ...rest]: Keys, loop?: Node): Site[] {
    if (key === undefined) return [whole];
    if (resultIndex(key) > 0)
      return this.before(whole, [key]).flatMap((site) => this.part(site, rest));
    if (key === ELEMENT && loop) {
      const at = whole.frames.get(loop);
      const elements = at ? [siteOf(at, whole.frames)] : this.elements(whole, loop);
      return elements.flatMap((site) => this.part(site, rest));
    }
    if (this.depth > 4) return [];
    this.depth++;
    const parts = this.sources(whole).flatMap(({ node, frames }) => {
      const value =
        node.kind === 'object' || node.kind === 'class'
          ? node.get(key)
          : this.program.loadedBy(node, key);
      return value ? this.part(siteOf(value, frames), rest, loop) : [];
    });
    this.depth--;
    return parts;
  }

  private elements(list: Site, loop: Node): Site[] {
    if (this.depth > 4) return [];
    this.depth++;
    const lists = this.sources(list).filter(({ node }) => isList(node));
    this.depth--;
    return lists.flatMap(({ node, frames }) =>
      node.children.map((child) => siteOf(child, entering(frames, loop, child))),
    );
  }
}

/** Where a name stands in `[first, second]`. */
function positionInPattern({ declaration, name }: Binding): number | undefined {
  const pattern = declaration.children.find(
    (child) => child.kind === 'pattern' && child.is('positional'),
  );
  const at = pattern?.children.findIndex((child) => child.name === name) ?? -1;
  return at < 0 || declaration.kind === 'loop' ? undefined : at;
}

export function isList({ kind, declared }: Node): boolean {
  return kind === 'array' || (kind === 'object' && declared?.name === '[]');
}
