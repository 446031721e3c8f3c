import { BUILT_IN, unwrapped, type CodeFile, type Node } from '#languages';
import { ELEMENT, isElementKey, resultIndex, type Keys } from '../names/keys';
import { eachTarget, importNamed, type Binding, type Space } from '../names/scopes';
import type { Symbols } from '../names/symbols';
import { positionOf, RECEIVER, resultsOf } from './functions';
import {
  either,
  isFromLibrary,
  meaning,
  NOTHING,
  ofThing,
  reachedBy,
  travels,
  type Meaning,
  type Thing,
} from './meaning';
import { assignedFields, basesOf, initialValueOf, Members } from './members';
import { ofType } from './types';

const DEEPEST = 60;
/** A few of a function's results or callers show what kind of value it deals in. */
const SAMPLE = 4;

/** Resolves expressions, through variables, imports, fields, declared types and results. */
export class Meanings {
  readonly members: Members;
  private readonly known = new Map<Node | Binding, Meaning>();
  private readonly ownersInProgress = new Set<Node>();
  private depth = 0;

  /** `passedFor` gives the arguments that callers pass at one position of a function. */
  constructor(
    readonly symbols: Symbols,
    private readonly passedFor: (fn: Node, position: number) => readonly Node[],
  ) {
    this.members = new Members(symbols.files);
  }

  /** Of an expression, a binding, a member's declaration, or a value of a type. */
  of(subject: Node | Binding): Meaning {
    const known = this.known.get(subject);
    if (known) return known;
    if (this.depth > DEEPEST) return NOTHING;
    // A value that is defined by itself ends here.
    this.known.set(subject, NOTHING);
    this.depth++;
    const found =
      'declaration' in subject ? this.ofBinding(subject) : this.ofNode(unwrapped(subject), subject);
    this.depth--;
    this.known.set(subject, found);
    return found;
  }

  at(value: Node, keys: Keys): Meaning {
    const index = value.kind === 'call' ? resultIndex(keys[0]) : 0;
    let found = index > 0 ? this.ofCall(value, keys.slice(0, 1)) : this.of(value);
    for (const key of index > 0 ? keys.slice(1) : keys) found = this.member(found, key);
    return found;
  }

  member(outer: Meaning, key: string, space: Space = 'value'): Meaning {
    let inner = NOTHING;
    for (const thing of outer.things) inner = either(inner, this.memberOf(thing, key, space));
    return reachedBy(outer, key, inner);
  }

  named(place: Node, name: string, space: Space): Meaning {
    const binding = this.symbols.declaredAt(place, name, space);
    if (binding) return this.of(binding);
    const imported = importNamed(place.file, name);
    if (!imported) return name === 'super' ? this.inherited(place) : meaning(name, name);
    return this.imported(place.file, imported.specifier, imported.member, space, imported.module);
  }

  private ofNode(node: Node, written: Node): Meaning {
    const { kind, first, declared } = node;
    const asserted = written.kind === 'assertion' ? written.declared : undefined;
    if (asserted) return either(this.of(node), this.of(asserted));
    if (kind === 'name') return this.named(node, node.name, 'value');
    if (kind === 'member' && first) return this.member(this.of(first), node.name);
    if (kind === 'call') return this.ofCall(node, []);
    if (kind === 'type') return ofType(this, node);
    if (kind === 'index' && first) return this.member(this.of(first), ELEMENT);
    if (kind === 'object' && declared)
      return either(this.of(declared), ofThing({ is: 'literal', node }));
    if (/^(function|class|alias|object|array)$/.test(kind)) return ofThing({ is: 'literal', node });
    if (kind === 'field' || kind === 'property' || kind === 'parameter') return this.ofHolder(node);
    if (kind === 'choice') return this.ofAny(node.args);
    return kind === 'binary' && /^(\|\||\?\?)$/.test(node.name)
      ? this.ofAny(node.children)
      : NOTHING;
  }

  private ofAny(nodes: readonly Node[]): Meaning {
    return nodes.slice(0, SAMPLE).reduce((all, node) => either(all, this.of(node)), NOTHING);
  }

  private ofHolder(holder: Node): Meaning {
    const value = initialValueOf(holder);
    const typed = holder.declared ? this.of(holder.declared) : NOTHING;
    const { origin, foreign, things, type } = either(value ? this.of(value) : NOTHING, typed);
    return meaning(origin, foreign, things, holder, holder.declared ?? type);
  }

  private ofBinding(binding: Binding): Meaning {
    const { declaration, name, value, keys, writes } = binding;
    if (name === 'this' && declaration.kind !== 'parameter') return this.ofThis(declaration);
    const declared = value === declaration ? undefined : declaration.declared;
    const isPart = declaration.kind === 'parameter' || declaration.first?.kind === 'pattern';
    const typed = declared ? this.at(declared, isPart ? keys : []) : NOTHING;
    let found = value ? this.at(value, keys) : NOTHING;
    // In `query = query.where(…)`, the variable has its first meaning.
    const first = either(found, typed);
    if (writes.length > 0) this.known.set(binding, first);
    for (const write of typed.things.length > 0 || isFromLibrary(first)
      ? []
      : writes.slice(0, SAMPLE))
      eachTarget(write, (target, given) => {
        if (target.name === name && given.value)
          found = either(found, this.at(given.value, given.keys));
      });
    const position = declared ? undefined : positionOf(binding);
    if (position !== undefined && position !== RECEIVER)
      for (const passed of this.passedFor(declaration.scope, position).slice(0, SAMPLE))
        found = either(found, this.at(passed, keys));
    const all = either(found, typed);
    const holder = keys.length > 0 ? (all.holder ?? declaration) : declaration;
    return meaning(
      travels(all) ? all.origin : name,
      all.foreign,
      all.things,
      holder,
      typed.type ?? found.type,
    );
  }

  private ofThis(owner: Node): Meaning {
    const member = owner.parent?.kind === 'property' ? owner.parent : owner;
    const node = owner.kind === 'class' ? owner : member.parent;
    if (node?.kind !== 'class' && node?.kind !== 'object') return meaning('this');
    const is = node.kind === 'object' || owner.is('static') ? 'literal' : 'instance';
    return meaning('this', '', [{ is, node }]);
  }

  private inherited(place: Node): Meaning {
    const owner = place.closest('class');
    const base = this.ofAny(owner ? basesOf(owner) : []);
    return meaning('super', base.foreign, base.things);
  }

  private imported(
    from: CodeFile,
    specifier: string,
    member: string,
    space: Space,
    module?: string,
  ): Meaning {
    const file = this.symbols.moduleOf(from, specifier);
    const origin = `${module ?? specifier.replace(/^node:/, '')}#`;
    const whole = file ? meaning(origin, '', [{ is: 'module', file }]) : meaning(origin, origin);
    if (member !== '' && member !== '*') return this.member(whole, member, space);
    const main = file && member === '' ? this.exported(file, 'default', space) : NOTHING;
    return either(main, whole);
  }

  private exported(file: CodeFile, name: string, space: Space): Meaning {
    const found = this.symbols.exported(file, name, space);
    if (!found || this.depth > DEEPEST) return NOTHING;
    if ('declaration' in found) return this.of(found);
    this.depth++;
    const passedOn = this.imported(found.from, found.specifier, found.member, space);
    this.depth--;
    return passedOn;
  }

  private ofCall(call: Node, result: Keys): Meaning {
    const { first, declared, file, children } = call;
    const argument = children[1];
    if (!first) return NOTHING;
    if (first.kind === 'name' && BUILT_IN.loads.test(first.name) && argument?.kind === 'string')
      return this.imported(file, argument.name, '', 'value');
    // Where types are sound, brackets before a call give its type arguments.
    const callee = this.of(
      file.semantics.soundTypes && first.kind === 'index' ? (first.first ?? first) : first,
    );
    if (argument && BUILT_IN.forwardsArgument.test(callee.foreign)) return this.of(argument);
    if (call.receiver && BUILT_IN.forwardsReceiver.test(call.name)) return this.of(call.receiver);
    if (declared && BUILT_IN.allocates.test(callee.foreign)) return this.of(declared);
    let inner = NOTHING;
    for (const thing of callee.things) inner = either(inner, this.resultOf(thing, result));
    // What an unknown wrapper makes of one function is taken to call it.
    if (
      callee.things.length === 0 &&
      argument?.kind === 'function' &&
      children.length === 2 &&
      !call.receiver
    )
      inner = this.of(argument);
    const called = reachedBy(callee, '()', inner);
    return result[0] === undefined || inner !== NOTHING
      ? called
      : reachedBy(called, result[0], NOTHING);
  }

  private resultOf(thing: Thing, result: Keys): Meaning {
    if (thing.is === 'module' || thing.is === 'promised') return NOTHING;
    const { node } = thing;
    if (node.kind === 'class' && thing.is === 'literal') return ofThing({ is: 'instance', node });
    if (node.kind !== 'function' && node.name !== 'func') return NOTHING;
    const { declared } = node;
    const type = declared?.name === '()' ? declared.children[resultIndex(result[0])] : declared;
    let found = type ? this.of(type) : NOTHING;
    if (node.kind !== 'function' || (type && node.file.semantics.soundTypes)) return found;
    for (const { value, keys } of resultsOf(node, result).slice(-SAMPLE)) {
      const returned = this.at(value, keys);
      found = either(meaning(returned.origin, returned.foreign, returned.things), found);
    }
    return found;
  }

  private memberOf(thing: Thing, key: string, space: Space): Meaning {
    if (thing.is === 'module') return this.exported(thing.file, key, space);
    if (thing.is === 'promised' || this.ownersInProgress.has(thing.node)) return NOTHING;
    const { node } = thing;
    if (isElementKey(key) && node.kind !== 'class' && node.kind !== 'alias')
      return node.kind === 'function' || !node.last
        ? NOTHING
        : this.ofAny(node.kind === 'type' ? [node.last] : node.children);
    const own = node.kind === 'function' ? undefined : this.members.of(node).get(key);
    const assigned = node.kind === 'class' ? assignedFields(node).get(key) : undefined;
    const found = either(
      this.ofAny(own ?? []),
      this.ofAny(assigned?.flatMap(({ last }) => last ?? []) ?? []),
    );
    if (node.kind === 'function' || own?.[0]?.kind === 'function' || assigned) return found;
    const promised =
      thing.is === 'instance' ? ofThing({ is: 'promised', node, name: key }) : NOTHING;
    if (own) return own[0]?.declared?.name === 'func' ? either(found, promised) : found;
    const inherited = this.fromBases(node, key);
    return inherited === NOTHING && node.kind === 'class' ? promised : inherited;
  }

  private fromBases(node: Node, key: string): Meaning {
    const spread =
      node.kind === 'object'
        ? node.children.flatMap(({ name, first }) => (name === '...' ? (first ?? []) : []))
        : undefined;
    let found = NOTHING;
    // Types that extend each other end here.
    this.ownersInProgress.add(node);
    for (const base of spread ?? basesOf(node)) {
      const inherited = this.member(this.of(base), key);
      const isOurs = inherited.foreign === '' && inherited.things.length > 0;
      if (isOurs || (!spread && inherited.holder)) found = inherited;
      else if (found === NOTHING && inherited.foreign.includes('#') && !spread) found = inherited;
    }
    this.ownersInProgress.delete(node);
    return found;
  }
}
