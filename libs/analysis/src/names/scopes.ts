import { memoise } from '#core';
import type { CodeFile, Import, Node } from '#languages';
import { ELEMENT, KEY, positionKey, resultKey, type Keys } from './keys';

/** What a name is given: an expression, or a part of one. */
export interface Given {
  value?: Node;
  /** The keys that destructuring takes from the value. */
  keys: Keys;
  /** What it gets where that part is missing. */
  fallback?: Node;
}

/** Where a name gets its meaning. */
export interface Binding extends Given {
  name: string;
  /** The assignment, parameter, function, class or loop that declares it. `this` has its function. */
  declaration: Node;
  scope: Node;
  /** Later assignments to it. */
  writes: Node[];
}

/** TypeScript lets a type and a value share a name. */
export type Space = 'value' | 'type';

type Receive = (target: Node, given: Given) => void;

const SCOPES = new Set(['block', 'function', 'loop', 'if', 'switch', 'catch', 'file']);
const DECLARES = new Set([':=', 'const', 'var', 'range']);
const NO_KEYS: Keys = [];

function scopeAround({ parent, file }: Node): Node {
  if (!parent) return file.root;
  return SCOPES.has(parent.kind) ? parent : scopeAround(parent);
}

function destructure(target: Node, given: Given, receive: Receive): void {
  if (target.kind === 'assign' && target.first)
    destructure(target.first, { ...given, fallback: target.last }, receive);
  else if (target.kind !== 'pattern') receive(target, given);
  else
    for (const [at, part] of target.children.entries()) {
      const [inner = part, fallback] =
        part.kind === 'property' ? part.children.slice(part.is('computed') ? 1 : 0) : [];
      const named = part.kind === 'assign' ? part.first?.name : part.name;
      const key = target.is('positional')
        ? positionKey(at)
        : part.is('computed')
          ? ELEMENT
          : (named ?? '');
      const keys = part.is('rest') ? given.keys : [...given.keys, key];
      destructure(inner, { value: given.value, keys, fallback }, receive);
    }
}

/** Calls `receive` with each name or member that an assignment writes, and what that is given. */
export function eachTarget({ children, split, name }: Node, receive: Receive): void {
  for (let at = 0; at < split; at++) {
    const own = name === 'range' ? undefined : children[split + at];
    const shared = name === 'range' ? (at === 0 ? KEY : ELEMENT) : resultKey(at);
    const value = own ?? children[split];
    destructure(children[at] as Node, { value, keys: own || !value ? NO_KEYS : [shared] }, receive);
  }
}

const tableOf = memoise((file: CodeFile) => {
  const table = new Map<string, Binding[]>();
  function declare(name: string, declaration: Node, scope: Node, given: Given): void {
    const { value, keys, fallback } = given;
    const binding = { name, declaration, scope, value, keys, fallback, writes: [] };
    const known = table.get(name);
    if (known) known.push(binding);
    else table.set(name, [binding]);
  }
  const declaring =
    (declaration: Node, scope: Node): Receive =>
    (target, given) => {
      if (target.kind === 'name') declare(target.name, declaration, scope, given);
    };
  const declareItself = (name: string, node: Node): void => {
    declare(name, node, scopeAround(node), { value: node, keys: NO_KEYS });
  };

  for (const node of file.all('assign'))
    if (DECLARES.has(node.name)) eachTarget(node, declaring(node, scopeAround(node)));
  for (const node of file.all('function'))
    if (node.name && !node.is('method')) declareItself(node.name, node);
  for (const parameter of file.all('parameter')) {
    const receive = declaring(parameter, parameter.scope);
    const fallback = defaultOf(parameter);
    for (const name of namesOf(parameter)) destructure(name, { keys: NO_KEYS, fallback }, receive);
  }
  for (const node of file.all('class')) declareItself(node.name, node);
  for (const node of file.all('alias')) declareItself(`type ${node.name}`, node);
  for (const node of [...file.all('loop'), ...file.all('catch')]) {
    const value = node.kind === 'loop' ? node.children[1] : undefined;
    if (node.is('declares') && node.first && node.first.kind !== 'assign')
      destructure(
        node.first,
        { value, keys: [node.is('keys') ? KEY : ELEMENT] },
        declaring(node, node),
      );
  }
  for (const node of file.all('assign')) {
    if (DECLARES.has(node.name) || node.name === 'default') continue;
    eachTarget(node, (target) => {
      if (target.kind === 'name') nearest(table.get(target.name), target)?.writes.push(node);
    });
  }
  return table;
});

/** The names or the pattern that a parameter declares. Go may give several names one type. */
export function namesOf(parameter: Node): Node[] {
  const parts = parameter.children.filter(({ kind }) => kind !== 'decorator');
  return parameter.file.semantics.packages ? parts : parts.slice(0, 1);
}

function defaultOf(parameter: Node): Node | undefined {
  const { last } = parameter;
  return last && !namesOf(parameter).includes(last) ? last : undefined;
}

function nearest(bindings: readonly Binding[] | undefined, use: Node): Binding | undefined {
  if (!bindings) return undefined;
  const isOrdered = use.file.semantics.packages;
  let best: Binding | undefined;
  for (const binding of bindings) {
    const { scope, declaration, value } = binding;
    if (use.start < scope.start || use.end > scope.end) continue;
    // In `x := f(x)`, and before it, x is still the outer one.
    const isEarly =
      isOrdered &&
      scope.kind !== 'file' &&
      (use.start < declaration.start || (declaration.kind === 'assign' && value?.contains(use)));
    if (!isEarly && (!best || scope.start >= best.scope.start)) best = binding;
  }
  return best;
}

/** The `this` of a function, or of the field initialisers of a class. */
export const selfOf = memoise((owner: Node): Binding => ({
  name: 'this',
  declaration: owner,
  scope: owner,
  keys: NO_KEYS,
  writes: [],
}));

function ownerOfThis(use: Node): Node | undefined {
  let owner = use.parent;
  while (owner && owner.kind !== 'class' && (owner.kind !== 'function' || owner.is('arrow')))
    owner = owner.parent;
  return owner;
}

/** The declaration in the same file that a name refers to. */
export function localBinding(
  use: Node,
  name = use.name,
  space: Space = 'value',
): Binding | undefined {
  const table = tableOf(use.file);
  const alias = space === 'type' ? nearest(table.get(`type ${name}`), use) : undefined;
  const found = alias ?? nearest(table.get(name), use);
  const owner = !found && name === 'this' ? ownerOfThis(use) : undefined;
  return owner ? selfOf(owner) : found;
}

export function topLevelBinding(file: CodeFile, name: string, space: Space): Binding | undefined {
  const find = (key: string): Binding | undefined =>
    tableOf(file)
      .get(key)
      ?.find(({ scope }) => scope.kind === 'file');
  return (space === 'type' ? find(`type ${name}`) : undefined) ?? find(name);
}

export function topLevelBindings(file: CodeFile): Binding[] {
  return [...tableOf(file).values()].flat().filter(({ scope }) => scope.kind === 'file');
}

/** Every place in its own file that names it, its declaration included. */
export const mentionsOf = memoise((binding: Binding): Node[] =>
  binding.scope
    .all('name')
    .filter((node) => node.name === binding.name && localBinding(node) === binding),
);

const importsOf = memoise(
  (file: CodeFile) => new Map(file.imports.map((each) => [each.local, each])),
);

export function importNamed(file: CodeFile, name: string): Import | undefined {
  return name === '' ? undefined : importsOf(file).get(name);
}
