import { BUILT_IN, type Node } from '#languages';
import type { Space } from '../names/scopes';
import { resultsOf } from './functions';
import { either, meaning, NOTHING, ofThing, type Meaning, type Thing } from './meaning';

interface Resolver {
  of(node: Node): Meaning;
  member(outer: Meaning, key: string, space: Space): Meaning;
  named(place: Node, name: string, space: Space): Meaning;
}

const STRUCTURES = new Set(['{}', '[]', 'map', 'chan', 'func']);

/** What a value of this type means. */
export function ofType(resolver: Resolver, type: Node): Meaning {
  const { origin, foreign, things, type: inner } = resolve(resolver, type);
  return meaning(origin, foreign, things, undefined, inner ?? type);
}

function resolve(resolver: Resolver, type: Node): Meaning {
  const { name, first, children } = type;
  if (STRUCTURES.has(name) || BUILT_IN.listTypes.test(name))
    return ofThing({ is: 'instance', node: type });
  if (name === '|' || name === '&') {
    const { origin, foreign, things } = children.reduce(
      (all, each) => either(all, resolver.of(each)),
      NOTHING,
    );
    return meaning(origin, foreign, things);
  }
  if (first && (name === '*' || name === 'typeof' || BUILT_IN.wrapperTypes.test(name)))
    return resolver.of(first);
  if (first && BUILT_IN.resultTypes.test(name))
    return resolver
      .of(first)
      .things.flatMap((thing) =>
        thing.is === 'literal' && thing.node.kind === 'function' ? thing.node : [],
      )
      .flatMap((fn) => fn.declared ?? resultsOf(fn).map(({ value }) => value))
      .reduce((all, each) => either(all, resolver.of(each)), NOTHING);
  const [head = '', ...tail] = name.split('.');
  const named = tail.reduce(
    (outer, key) => resolver.member(outer, key, 'type'),
    resolver.named(type, head, 'type'),
  );
  // A default import has no name of its own in the origin, and a type needs one.
  const suffix = (origin: string): string => (origin.endsWith('#') ? origin + head : origin);
  const own = meaning(
    suffix(named.origin),
    suffix(named.foreign),
    named.things.flatMap(instanceOf),
  );
  const target = own.things.map(aliasedType).find(Boolean);
  const aliased = target ? resolver.of(target) : NOTHING;
  return aliased.foreign.includes('#') ? meaning(aliased.origin, aliased.foreign, own.things) : own;
}

function instanceOf(thing: Thing): Thing[] {
  return thing.is === 'literal' && /^(class|alias)$/.test(thing.node.kind)
    ? [{ is: 'instance', node: thing.node }]
    : [];
}

function aliasedType(thing: Thing): Node | undefined {
  return thing.is === 'instance' && thing.node.kind === 'alias' ? thing.node.declared : undefined;
}
