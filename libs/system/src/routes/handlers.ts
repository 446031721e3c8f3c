import { unwrapped, type Node } from '#languages';
import { HANDLER_METHOD } from '#models';
import type { Reading } from './reading';
import { isList, siteOf, type Site } from './sites';

export interface Handling {
  handler?: Node;
  /** What is called around the handler, outermost first. */
  wrappers: Node[];
}

const DEEPEST = 10;

/** The function behind a route's last argument, through variables, wrappers and factories. */
export function handlingOf(reading: Reading, site: Site, depth = 0): Handling {
  const { code, sites } = reading;
  const node = unwrapped(site.node);
  const inner = (next: Site): Handling => handlingOf(reading, next, depth + 1);
  if (node.kind === 'function') return { handler: node, wrappers: [] };
  if (depth > DEEPEST) return { wrappers: [] };
  const given =
    node.kind === 'object'
      ? isList(node)
        ? node.last
        : node.get('handler')
      : node.kind === 'array'
        ? node.last
        : undefined;
  if (given) return inner(siteOf(given, site.frames));
  if (node.kind === 'call' && node.first && node.name !== 'bind') {
    for (const arg of node.args.toReversed().filter((each) => mayHandle(reading, each))) {
      const { handler, wrappers } = inner(siteOf(arg, site.frames));
      if (handler) return { handler, wrappers: [node.first, ...wrappers] };
    }
  }
  for (const source of sites.before(siteOf(node, site.frames)).slice(0, 4)) {
    const found = inner(source);
    if (found.handler) return found;
  }
  const owner = code.classOf(node);
  const [handler] = [
    ...(owner ? code.membersOf(owner, HANDLER_METHOD) : []),
    ...code.functionsOf(node),
  ];
  if (handler?.kind === 'function' && handler.name !== 'constructor')
    return { handler, wrappers: [] };
  return {
    wrappers: node.kind === 'call' && node.first && node.args.length > 0 ? [node.first] : [],
  };
}

function mayHandle({ code }: Reading, arg: Node): boolean {
  const { kind, declared } = code.valueOf(arg);
  const isParameter = code.bindingOf(arg)?.declaration.kind === 'parameter';
  return (
    kind === 'function' ||
    (kind === 'call' && !code.classOf(arg)?.children.some((member) => member.kind === 'field')) ||
    (kind === 'object' && !declared && code.valueOf(arg).get('handler') !== undefined) ||
    code.functionsOf(arg).some(({ name }) => name !== 'constructor') ||
    (isParameter && /Handler|^func/.test(code.typeOf(arg)))
  );
}

/** Middleware as it runs: lists are taken apart, and of a route's options only the hooks count. */
export function middlewareIn(
  reading: Reading,
  site: Site,
  hooks: RegExp | undefined,
  depth = 0,
): Node[] {
  const { node, frames } = site;
  const inner = (nodes: readonly Node[]): Node[] =>
    depth > 4
      ? []
      : nodes.flatMap((each) => middlewareIn(reading, siteOf(each, frames), hooks, depth + 1));
  if (node.kind === 'unary' && node.name === '...') return inner(node.children);
  if (node.kind === 'choice') return inner(node.args);
  const value = reading.code.valueOf(node);
  if (isList(value)) return inner(value.children);
  if (value.kind === 'object' && !value.declared)
    return inner(
      value.children.flatMap(({ name, last }) =>
        last && (name === '...' || hooks?.test(name)) ? last : [],
      ),
    );
  if (reading.code.bindingOf(node)?.declaration.kind !== 'parameter') return [node];
  const passed = reading.sites.before(site);
  const [only] = passed;
  return only && passed.length === 1 && depth < 4
    ? middlewareIn(reading, only, hooks, depth + 1)
    : [node];
}
