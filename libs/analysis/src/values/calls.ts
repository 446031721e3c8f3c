import { groupBy, memoise, once, uniqueBy } from '#core';
import { nameOfFunction, type Node } from '#languages';
import { isElementKey } from '../names/keys';
import { localBinding, mentionsOf } from '../names/scopes';
import type { Symbols } from '../names/symbols';
import { argumentsAt, parametersOf, positionOf, RECEIVER, resultsOf } from './functions';
import type { Thing } from './meaning';
import { Meanings } from './meanings';
import { assignedFields, constructorOf, initialValueOf } from './members';

const MOST_VALUES = 40;
const DEEPEST = 8;

/** Who calls whom, and what an expression may hold. */
export class Calls {
  readonly meanings: Meanings;

  private readonly callsByName = once(() => groupBy(this.all('call'), ({ name }) => name));
  private readonly callsByFirstArgument = once(() =>
    groupBy(
      this.all('call').filter(({ children }) => children.length === 2),
      ({ last }) => last?.name,
    ),
  );
  private readonly namesByName = once(() =>
    groupBy([...this.all('name'), ...this.all('member')], ({ name }) => name),
  );

  /** The other names that a file's exports are imported under. */
  private readonly renamings = once(() =>
    groupBy(
      this.symbols.files.flatMap((file) =>
        file.semantics.packages
          ? []
          : file.imports.flatMap(({ local, member, specifier }) =>
              local === '' || local === member
                ? []
                : { local, module: this.symbols.moduleOf(file, specifier) },
            ),
      ),
      ({ module }) => module,
    ),
  );

  private readonly classesByMethod = once(() =>
    groupBy(
      this.all('class').flatMap((node) =>
        Array.from(this.meanings.members.of(node).keys(), (name) => ({ node, name })),
      ),
      ({ name }) => name,
    ),
  );

  /** The project's functions that an expression may stand for. A class stands for its constructor. */
  readonly functionsOf = memoise((node: Node): readonly Node[] => {
    const generic =
      node.kind === 'index' && node.file.semantics.soundTypes ? node.first : undefined;
    const own = this.meanings.of(node).things.flatMap((thing) => this.functionsIn(thing));
    return own.length === 0 && generic ? this.functionsOf(generic) : [...new Set(own)];
  });

  readonly callersOf = memoise((fn: Node): readonly Node[] => {
    const named = this.namesFor(fn).flatMap((name) => this.callsByName().get(name) ?? []);
    const direct = named.filter((call) => this.calleesOf(call).includes(fn));
    const { parent } = fn;
    if (parent?.kind !== 'call') return direct;
    return parent.first === fn
      ? [parent]
      : [...direct, ...this.callsBack(parent, parent.args.indexOf(fn))];
  });

  constructor(private readonly symbols: Symbols) {
    this.meanings = new Meanings(symbols, (fn, position) =>
      // Callers are found by resolving calls, which may come back here, so nothing is remembered.
      this.namesFor(fn)
        .flatMap((name) => this.callsByName().get(name) ?? [])
        .filter(
          ({ first }) =>
            first && this.meanings.of(first).things.some((thing) => literalFunction(thing) === fn),
        )
        .flatMap(({ args }) => args[position] ?? []),
    );
  }

  calleesOf({ first }: Node): readonly Node[] {
    return first ? this.functionsOf(first) : [];
  }

  /** The calls that are given a function by its name, as `items.forEach(save)` is. */
  callsGiven(fn: Node): Node[] {
    return this.namesFor(fn)
      .flatMap((name) => this.callsByFirstArgument().get(name) ?? [])
      .filter(({ children: [, given] }) => given && this.functionsOf(given).includes(fn));
  }

  /** The names and members that stand for a function, whether they call it or pass it on. */
  referencesTo(fn: Node): Node[] {
    return this.namesFor(fn)
      .flatMap((name) => this.namesByName().get(name) ?? [])
      .filter(
        (node) => node.parent?.targets.includes(node) !== true || node.parent.kind !== 'assign',
      )
      .filter((node) => this.functionsOf(node).includes(fn));
  }

  /** The expressions that a node may hold. One that cannot be followed stands for itself. */
  valuesOf(start: Node): Node[] {
    const seen = new Set<Node>();
    const follow = (written: Node, depth: number): Node[] => {
      const node = this.symbols.valueOf(written);
      if (seen.has(node) || seen.size > MOST_VALUES * 4) return [];
      seen.add(node);
      const next = depth < DEEPEST ? this.sourcesOf(node) : [];
      return next.length === 0 ? [node] : next.flatMap((each) => follow(each, depth + 1));
    };
    return follow(start, 0).slice(0, MOST_VALUES);
  }

  private sourcesOf(node: Node): readonly Node[] {
    if (node.kind === 'choice') return node.args;
    if (node.kind === 'binary') return /^(\|\||\?\?)$/.test(node.name) ? node.children : [];
    if (node.kind === 'call')
      return node.is('new')
        ? []
        : this.calleesOf(node).flatMap((fn) => resultsOf(fn).map(({ value }) => value));
    const binding = this.symbols.bindingOf(node);
    if (!binding)
      return node.kind === 'member' ? this.storedIn(this.meanings.of(node).holder, node) : [];
    const { value, keys, writes, declaration, fallback } = binding;
    const position = positionOf(binding);
    const passed =
      position === undefined || position === RECEIVER
        ? []
        : this.passedAt(declaration.scope, position);
    const given = [...(value ? [value] : []), ...passed].flatMap((each) =>
      this.partsOf(each, keys),
    );
    const written = writes.flatMap(
      ({ targets, values }) => values[targets.findIndex(({ name }) => name === binding.name)] ?? [],
    );
    return [...given, ...(fallback && given.length > 0 ? [fallback] : []), ...written];
  }

  private partsOf(whole: Node, [key, ...rest]: readonly string[]): readonly Node[] {
    if (key === undefined) return [whole];
    const value = this.symbols.valueOf(whole);
    const isList = isElementKey(key) && (value.kind === 'array' || value.kind === 'object');
    const parts = isList
      ? value.children
      : this.storedIn(this.meanings.at(whole, [key]).holder, whole);
    return parts.flatMap((part) => this.partsOf(part, rest));
  }

  private passedAt(fn: Node, position: number): Node[] {
    return this.callersOf(fn).flatMap((call) =>
      argumentsAt(call, fn, position, []).map(({ value }) => value),
    );
  }

  private readonly settersByName = once(() =>
    groupBy(
      [
        ...this.all('property'),
        ...this.all('assign').filter(({ first }) => first?.kind === 'member'),
      ],
      (node) => (node.kind === 'property' ? node.name : (node.first?.name ?? '')),
    ),
  );

  /** What a field is given anywhere: at its declaration, in a literal of its type, or by assignment. */
  private storedIn(holder: Node | undefined, read: Node): Node[] {
    const owner = read.first?.name === 'this' ? read.closest('class') : undefined;
    if (!holder)
      return (
        (owner &&
          assignedFields(owner)
            .get(read.name)
            ?.flatMap(({ last }) => last ?? [])) ??
        []
      );
    if (holder.kind === 'parameter')
      return holder.is('field')
        ? this.passedAt(
            holder.scope,
            parametersOf(holder.scope).findIndex(({ parent }) => parent === holder),
          )
        : [];
    if (holder.kind !== 'field' && holder.kind !== 'property') return [];
    const setters = (this.settersByName().get(holder.name) ?? []).filter(
      ({ kind, first, parent }) =>
        kind === 'assign'
          ? first && this.meanings.of(first).holder === holder
          : parent?.declared && this.meanings.at(parent.declared, [holder.name]).holder === holder,
    );
    return [
      initialValueOf(holder) ?? [],
      setters.flatMap(({ kind, last, values }) => (kind === 'assign' ? values[0] : last) ?? []),
    ].flat();
  }

  /** The calls that a project's function makes to the callback that it is given. */
  private callsBack(call: Node, position: number): Node[] {
    return this.calleesOf(call).flatMap((fn) => {
      const name = parametersOf(fn)[position];
      const binding = name?.kind === 'name' ? localBinding(name) : undefined;
      return (binding ? mentionsOf(binding) : []).flatMap((use) =>
        use.parent?.kind === 'call' && use.parent.first === use ? use.parent : [],
      );
    });
  }

  private namesFor(fn: Node): string[] {
    const own = fn.name === 'constructor' ? (fn.parent?.name ?? '') : nameOfFunction(fn);
    const isTopLevel = fn.scope.kind === 'file' && !fn.is('method');
    const others = isTopLevel
      ? (this.renamings().get(fn.file) ?? []).map(({ local }) => local)
      : [];
    const exported = isTopLevel
      ? fn.file.exports.filter(({ local }) => local === own).map(({ name }) => name)
      : [];
    return [...new Set([own, ...others, ...exported])].filter(Boolean);
  }

  private functionsIn(thing: Thing): Node[] {
    if (thing.is !== 'promised') return [literalFunction(thing) ?? []].flat();
    const { node, name } = thing;
    const candidates = uniqueBy(this.classesByMethod().get(name) ?? [], (each) => each.node);
    return candidates
      .filter((candidate) => this.fulfils(candidate.node, node))
      .flatMap((candidate) => this.meanings.members.of(candidate.node).get(name) ?? [])
      .flatMap((member) =>
        this.meanings.of(member).things.flatMap((each) => literalFunction(each) ?? []),
      );
  }

  /** Whether a class implements or extends a type. */
  private fulfils(candidate: Node, type: Node, depth = 0): boolean {
    if (candidate.file.language !== type.file.language || depth > DEEPEST) return false;
    if (candidate.file.semantics.soundTypes) {
      const whole = this.meanings.members.of(candidate);
      const embeds = candidate.children.some((child) => child.is('embedded'));
      const found = type.children.filter(
        (member) =>
          member.is('embedded') ||
          whole
            .get(member.name)
            ?.some((own) => resultsIn(own.declared) === resultsIn(member.declared?.declared)),
      );
      return (
        type.kind === 'type' &&
        (found.length === type.children.length || (embeds && found.length > 1))
      );
    }
    return (candidate.declared?.children ?? [])
      .flatMap((base) => this.meanings.of(base).things)
      .some(
        (base) =>
          base.is === 'instance' &&
          (base.node.contains(type) || this.fulfils(base.node, type, depth + 1)),
      );
  }

  private all(kind: Node['kind']): Node[] {
    return ([] as Node[]).concat(...this.symbols.files.map((file) => file.all(kind)));
  }
}

/** A result's types without their packages, which each file may call by another name. */
const resultsIn = (type: Node | undefined): string => (type ? shapeOf(type) : '');

const shapeOf = memoise((type: Node): string => {
  const isAny = type.name === 'any' || type.name === '{}';
  const parts = type.name === 'func' || isAny ? [] : type.children;
  if (type.name === '()' && parts.length === 1) return resultsIn(type.first);
  return `${isAny ? 'any' : type.name.slice(type.name.lastIndexOf('.') + 1)}(${parts.map(resultsIn).join()})`;
});

function literalFunction(thing: Thing): Node | undefined {
  if (thing.is !== 'literal') return undefined;
  return thing.node.kind === 'function'
    ? thing.node
    : thing.node.kind === 'class'
      ? constructorOf(thing.node)
      : undefined;
}
