import { groupBy, memoise, once } from '#core';
import {
  nameOfFunction,
  type CodeFile,
  type Kind,
  type ModuleResolver,
  type Node,
} from '#languages';
import { Calls } from './values/calls';
import type { Keys } from './names/keys';
import { NOTHING, type Meaning } from './values/meaning';
import { importNamed, type Binding } from './names/scopes';
import { Symbols } from './names/symbols';

type Index = ReadonlyMap<string, readonly Node[]>;

const answersOf = memoise<Index, Map<string, readonly Node[]>>(() => new Map());

function search(index: Index, pattern: RegExp): readonly Node[] {
  // Rules ask the same questions again and again.
  const answers = answersOf(index);
  const known = answers.get(String(pattern));
  if (known) return known;
  const found: Node[] = [];
  index.forEach((nodes, key) => {
    if (pattern.test(key)) for (const node of nodes) found.push(node);
  });
  answers.set(String(pattern), found);
  return found;
}

/** Questions about a set of files, answered with their names resolved. */
export class Code {
  /** The places where a trace of data ran out of steps, so that it may have missed a source. */
  readonly untraced = new Set<Node>();
  private readonly byName = new Map<Kind, Index>();
  private readonly byKind = new Map<Kind, readonly Node[]>();
  private readonly callsByOrigin = once(() =>
    groupBy(this.all('call'), (call) => this.searchedOrigin(call)),
  );
  private readonly referencesByOrigin = once(() =>
    groupBy(this.references(), (node) => this.origin(node)),
  );
  private readonly functionsByName = once(() => groupBy(this.all('function'), nameOfFunction));

  private constructor(
    readonly files: readonly CodeFile[],
    private readonly symbols: Symbols,
    private readonly calls: Calls,
  ) {}

  static of(files: readonly CodeFile[], resolve: ModuleResolver = () => []): Code {
    const symbols = new Symbols(files, resolve);
    return new Code(files, symbols, new Calls(symbols));
  }

  /** Searches only some of the files. Names still resolve into the others. */
  narrowedTo(files: readonly CodeFile[]): Code {
    return files.length === this.files.length ? this : new Code(files, this.symbols, this.calls);
  }

  all(kind: Kind): readonly Node[] {
    const nodes =
      this.byKind.get(kind) ?? ([] as Node[]).concat(...this.files.map((file) => file.all(kind)));
    this.byKind.set(kind, nodes);
    return nodes;
  }

  /** The nodes of a kind by `name`: calls by their method, strings by their value, and so on. */
  named(kind: Kind, name: RegExp | string): readonly Node[] {
    const index = this.byName.get(kind) ?? groupBy(this.all(kind), (node) => node.name);
    this.byName.set(kind, index);
    return typeof name === 'string' ? (index.get(name) ?? []) : search(index, name);
  }

  /** The calls whose callee has such an origin, and is not the project's own. */
  callsTo(origin: RegExp): readonly Node[] {
    return search(this.callsByOrigin(), origin);
  }

  /** Those calls, and every other use of such an import as a value. An import alone is no use. */
  uses(origin: RegExp): Node[] {
    return [...this.callsTo(origin), ...search(this.referencesByOrigin(), origin)];
  }

  /** Where an expression comes from, such as `net/http#Get` or `express#().use`. */
  origin(node: Node): string {
    return this.calls.meanings.of(node).origin;
  }

  callee(call: Node): string {
    return call.first ? this.origin(call.first) : '';
  }

  /** The same for what lies outside the project, a global included. No variable's name is part of it. */
  foreignOrigin(node: Node | undefined, keys: Keys = []): string {
    return node ? this.calls.meanings.at(node, keys).foreign : '';
  }

  /** What declares an expression, or a part of it: its variable, parameter or field, and its type. */
  declarationOf(node: Node, keys: Keys = []): Pick<Meaning, 'holder' | 'type'> {
    return this.calls.meanings.at(node, keys);
  }

  /** The project's class or named type that an expression is a value of, or is itself. */
  classOf(node: Node): Node | undefined {
    return this.calls.meanings
      .of(node)
      .things.flatMap((thing) =>
        thing.is === 'instance' || thing.is === 'literal' ? thing.node : [],
      )
      .find(({ kind }) => kind === 'class' || kind === 'alias');
  }

  /** The fields and methods of that name that a class has itself. */
  membersOf(owner: Node, name: string): readonly Node[] {
    return this.calls.meanings.members.of(owner).get(name) ?? [];
  }

  /** The project's functions that an expression may stand for, through interfaces too. */
  functionsOf(node: Node): readonly Node[] {
    return this.calls.functionsOf(node);
  }

  calleesOf(call: Node): readonly Node[] {
    return this.calls.calleesOf(call);
  }

  /** In every file that names resolve into. */
  callersOf(fn: Node): readonly Node[] {
    return this.calls.callersOf(fn);
  }

  /** The calls that are given a function by its name, as `items.forEach(save)` is. */
  callsGiven(fn: Node): readonly Node[] {
    return this.calls.callsGiven(fn);
  }

  /** The names and members that stand for a function, whether they call it or pass it on. */
  referencesTo(fn: Node): readonly Node[] {
    return this.calls.referencesTo(fn);
  }

  /** The expressions that it may hold, through variables, fields, arguments and results. */
  valuesOf(node: Node): Node[] {
    return this.calls.valuesOf(node);
  }

  bindingOf(node: Node): Binding | undefined {
    return this.symbols.bindingOf(node);
  }

  /** The expression that a constant stands for, or the node itself. */
  valueOf(node: Node): Node {
    return this.symbols.valueOf(node);
  }

  /** The type that a variable or field is declared with, as written. */
  typeOf(node: Node): string {
    return (
      this.declarationOf(node).holder?.type ||
      (this.valueOf(node).kind === 'object' ? this.valueOf(node).type : '')
    );
  }

  /** The text of a string that is known without running anything. */
  stringOf(node: Node | undefined, depth = 0): string | undefined {
    const value = node && this.valueOf(node);
    if (value?.kind === 'string') return value.name;
    if (value?.kind !== 'binary' || value.name !== '+' || depth > 8) return undefined;
    const [left, right] = value.children.map((side) => this.stringOf(side, depth + 1));
    return left === undefined || right === undefined ? undefined : left + right;
  }

  /** The value of a key in any of the objects that a call is given. */
  option(call: Node, key: string | RegExp): Node | undefined {
    const found = call.args.map((arg) => this.valueOf(arg).get(key)).find(Boolean);
    return found && this.valueOf(found);
  }

  /** Whether a call is given options that cannot be read here, which may set anything. */
  hasUnknownOptions(call: Node, from = 0): boolean {
    return call.args.slice(from).some((arg) => {
      const { kind, children } = this.valueOf(arg);
      return kind === 'object'
        ? children.some(({ name }) => name === '...')
        : kind !== 'string' && kind !== 'function';
    });
  }

  functionsNamed(name: string): readonly Node[] {
    return name === '' ? [] : (this.functionsByName().get(name) ?? []);
  }

  /** A node and the functions that it may call, matched by name, to this depth. */
  withCallees(start: Node, depth: number): Node[] {
    const reached = new Set([start]);
    let frontier = [start];
    for (let level = 0; level < depth; level++) {
      const names = new Set(frontier.flatMap((node) => node.all('call').map(({ name }) => name)));
      frontier = [...names]
        .flatMap((name) => this.functionsNamed(name))
        .filter((node) => !reached.has(node));
      for (const node of frontier) reached.add(node);
    }
    return [...reached];
  }

  /** Each pattern is tried on each origin, so the thousands that no library can have are left out. */
  private searchedOrigin({ first, receiver, file }: Node): string {
    const { origin, foreign, things } = first ? this.calls.meanings.of(first) : NOTHING;
    const isOurs = foreign === '' && things.length > 0;
    return isOurs || (file.semantics.packages && receiver && !origin.includes('#')) ? '' : origin;
  }

  private *references(): Iterable<Node> {
    yield* this.all('object').filter(({ type }) => type !== '');
    for (const file of this.files) {
      const requires = file.imports.some(({ node }) => node.kind === 'call');
      for (const name of file.all('name')) {
        // A package's name always has a dot after it.
        if (file.semantics.packages && name.parent?.kind !== 'member') continue;
        if (!importNamed(file, name.name) && !(requires && this.isRequired(name))) continue;
        let node = name;
        while (node.parent?.kind === 'member') node = node.parent;
        const { parent } = node;
        const declared =
          parent?.kind === 'pattern' ||
          (parent?.kind === 'assign' && parent.targets.includes(node));
        if (!declared && (parent?.kind !== 'call' || parent.first !== node)) yield node;
      }
    }
    // As in `app.register(require('plugin'))`.
    yield* this.named('call', /^(require|import)$/).filter(
      ({ parent }) => parent?.kind !== 'assign' && parent?.kind !== 'member',
    );
  }

  private isRequired(name: Node): boolean {
    const value = this.bindingOf(name)?.value;
    return value?.path.startsWith('require()') === true && !value.path.endsWith(')()');
  }
}
