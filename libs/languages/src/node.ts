import { firstWhere, LineIndex, once, type Location, type Range } from '#core';
import { MARKS, type Kind, type Mark } from './kinds';

export const HOLE = '${}';
export const NO_NODES: readonly Node[] = [];

/** One node of a syntax tree, in the same form for every language. */
export class Node {
  name = '';
  /** The declared type, the type of a Go literal, or the receiver of a Go method. */
  type = '';
  /** How many children are an assignment's targets, a case's labels, or come before a condition or subject. */
  split = 0;
  marks = 0;
  /**
   * The type of a variable, parameter, field, literal or assertion, a function's result, a call's
   * first type argument, and what a named type is made of. It is no child, and `all` does not list it.
   *
   * A type's name is as written (`http.Request`, `Promise`), with its arguments as children, or one of:
   * `*`, `[]` and `chan` [element]; `map` [key, element]; `|` and `&` [...types]; `()` [...results];
   * `literal` [string, number or name]; `typeof` [expression]; `func`, whose `declared` is the result;
   * `{}` [...members], each a `field` with its own `declared`; `class` [...what it extends and implements];
   * and `?` for any other.
   */
  declared: Node | undefined = undefined;
  parent: Node | undefined = undefined;
  children: readonly Node[] = NO_NODES;

  constructor(
    readonly file: CodeFile,
    public kind: Kind,
    readonly start: number,
    readonly end: number,
  ) {}

  is(mark: Mark): boolean {
    return (this.marks & MARKS[mark]) !== 0;
  }

  mark(mark: Mark, holds = true): this {
    if (holds) this.marks |= MARKS[mark];
    return this;
  }

  get text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  get first(): Node | undefined {
    return this.children[0];
  }

  get last(): Node | undefined {
    return this.children.at(-1);
  }

  get args(): readonly Node[] {
    return this.children.slice(1);
  }

  /** What a method is called on. */
  get receiver(): Node | undefined {
    return this.first?.kind === 'member' ? this.first.first : undefined;
  }

  get targets(): readonly Node[] {
    return this.children.slice(0, this.split);
  }

  get values(): readonly Node[] {
    return this.children.slice(this.split);
  }

  /** The chain of names as written, without arguments: `db.table().where`. */
  get path(): string {
    const { kind, first, name } = this;
    if (kind === 'name') return name;
    if (!first) return '';
    if (kind === 'member') return `${first.path}.${name}`;
    if (kind === 'call') return `${first.path}()`;
    if (kind === 'index') return `${first.path}[]`;
    return kind === 'unary' || kind === 'assertion' ? first.path : '';
  }

  /** The value of an object's property. */
  get(key: string | RegExp): Node | undefined {
    const matches = (name: string): boolean =>
      typeof key === 'string' ? name === key : key.test(name);
    return this.children.find(({ kind, name }) => kind === 'property' && matches(name))?.last;
  }

  childrenOf(kind: Kind): Node[] {
    return this.children.filter((child) => child.kind === kind);
  }

  /** The nearest node of this kind around it. */
  closest(kind: Kind): Node | undefined {
    let above = this.parent;
    while (above && above.kind !== kind) above = above.parent;
    return above;
  }

  /** Like `closest`, but it does not leave the function that it is in. */
  within(kind: Kind): Node | undefined {
    let above = this.parent;
    while (above && above.kind !== kind && above.kind !== 'function') above = above.parent;
    return above?.kind === kind ? above : undefined;
  }

  /** The function around it, or the file. */
  get scope(): Node {
    return this.closest('function') ?? this.file.root;
  }

  contains(other: Node): boolean {
    return other.file === this.file && other.start >= this.start && other.end <= this.end;
  }

  /** Every node of this kind in it, itself included, in source order. */
  all(kind: Kind): Node[] {
    const nodes = this.file.all(kind);
    let low = firstFrom(nodes, this.start);
    const found: Node[] = [];
    for (let node = nodes[low]; node && node.start < this.end; node = nodes[++low]) {
      if (node.end <= this.end) found.push(node);
    }
    return found;
  }

  /** Whether something in it calls a function or method with such a name. */
  calls(name: RegExp): boolean {
    return this.all('call').some((call) => name.test(call.name));
  }

  /** Whether it holds such a variable, property or key. Comments and strings do not count. */
  mentions(name: RegExp): boolean {
    return (['name', 'member', 'property'] as const).some((kind) =>
      this.all(kind).some((node) => name.test(node.name)),
    );
  }
}

/** The index of the first that starts at `offset` or later, in a list in source order. */
export function firstFrom(items: readonly { start: number }[], offset: number): number {
  return firstWhere(items, ({ start }) => start >= offset);
}

export type Language = 'go' | 'typescript';

export interface Import {
  /** As written, without `node:` or a Go module's major version. */
  module: string;
  /** As written. */
  specifier: string;
  /** The name that it has in this file. Empty when it is imported for its effect. */
  local: string;
  /** The exported name. Empty for the module itself or its default export. */
  member: string;
  /** It is marked with `type`, and so loads nothing. */
  isType: boolean;
  /** Its local name holds all that the module offers, as with `* as x`, or any Go package. */
  isNamespace: boolean;
  node: Node;
}

/** Something that a TypeScript or CommonJS module offers. In Go every top-level name is offered. */
export interface Export {
  /** What importers call it: `default` for `module.exports = …` too, and `*` for `export * from`. */
  name: string;
  /** The statement. */
  node: Node;
  /** The top-level name that it stands for, or else its expression. */
  local?: string;
  value?: Node;
  /** The value is the module itself, as after `module.exports =` or `export =`. */
  isWhole?: boolean;
  /** Where it is passed on from, and its name there, which is `*` for the whole module. */
  from?: { specifier: string; member: string };
}

/** How a language behaves, for code that must not ask which language it is. */
export interface Semantics {
  /** The files of a folder share their top-level names, and a local name exists only after its declaration. */
  packages: boolean;
  /** A value always has its declared type, and a type has an interface by having its methods. */
  soundTypes: boolean;
  /** A failure is returned, and not thrown. */
  errorValues: boolean;
  /** Requests run in parallel on shared memory. */
  threads: boolean;
}

const SEMANTICS: Record<Language, Semantics> = {
  go: { packages: true, soundTypes: true, errorValues: true, threads: true },
  typescript: { packages: false, soundTypes: false, errorValues: false, threads: false },
};

/** One parsed file. JavaScript counts as TypeScript. */
export class CodeFile {
  readonly root: Node;
  readonly imports: Import[] = [];
  readonly exports: Export[] = [];
  /** The name of a Go file's package. */
  packageName = '';
  private readonly byKind = new Map<Kind, Node[]>();
  private readonly lines = once(() => new LineIndex(this.text));

  constructor(
    readonly path: string,
    readonly language: Language,
    readonly text: string,
  ) {
    this.root = new Node(this, 'file', 0, text.length);
  }

  get semantics(): Semantics {
    return SEMANTICS[this.language];
  }

  get isGo(): boolean {
    return this.language === 'go';
  }

  /** In source order. */
  all(kind: Kind): readonly Node[] {
    return this.byKind.get(kind) ?? NO_NODES;
  }

  /** What `all` lists, of every kind. */
  everyNode(): Node[] {
    return [...this.byKind.values()].flat();
  }

  add(node: Node): void {
    const nodes = this.byKind.get(node.kind);
    if (!nodes) this.byKind.set(node.kind, [node]);
    else if ((nodes[nodes.length - 1]?.start ?? 0) <= node.start) nodes.push(node);
    // A decorator starts before its owner, and the body of a `do` before its condition.
    else nodes.splice(firstFrom(nodes, node.start + 1), 0, node);
  }

  addComment(node: Node): void {
    node.parent = this.root;
    this.add(node);
  }

  addImport(
    node: Node,
    specifier: string,
    local = '',
    member = '',
    { isType = false, isNamespace = false } = {},
  ): void {
    const module = this.isGo ? withoutMajorVersion(specifier) : specifier.replace(/^node:/, '');
    this.imports.push({ module, specifier, local, member, isType, isNamespace, node });
  }

  locate(offset: number): Location {
    return { file: this.path, ...this.lines().positionAt(offset) };
  }

  rangeOf({ start, end }: Node): Range {
    return { file: this.path, ...this.lines().rangeOf(start, end) };
  }
}

export function withoutMajorVersion(importPath: string): string {
  // Without a host, only the standard library has versions. In a module of that kind, `v2` is a folder.
  const hasVersions = importPath.includes('.') || /^(math|encoding)\//.test(importPath);
  return hasVersions ? importPath.replace(/[/.]v\d+(?=\/|$)/, '') : importPath;
}
