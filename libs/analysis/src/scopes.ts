import { memoise } from '#core';
import type { CodeFile, Import, Node } from '#languages';

/** Where a name gets its meaning. */
export interface Binding {
  /** The assignment, parameter, function, class or loop that declares it. */
  declaration: Node;
  scope: Node;
  value?: Node;
  /** The keys that destructuring takes from the value. */
  keys: string[];
  /** Later assignments to it. */
  writes: Node[];
}

const SCOPES = new Set(['block', 'function', 'loop', 'if', 'switch', 'catch', 'file']);
const DECLARES = new Set([':=', 'const', 'var', 'range']);

function scopeAround({ parent, file }: Node): Node {
  if (!parent) return file.root;
  return SCOPES.has(parent.kind) ? parent : scopeAround(parent);
}

const tableOf = memoise((file: CodeFile) => {
  const table = new Map<string, Binding[]>();
  function declare(name: string, binding: Omit<Binding, 'writes'>): void {
    const known = table.get(name);
    if (known) known.push({ ...binding, writes: [] });
    else table.set(name, [{ ...binding, writes: [] }]);
  }
  function bind(
    target: Node,
    declaration: Node,
    scope: Node,
    value?: Node,
    keys: string[] = [],
  ): void {
    if (target.kind === 'name') declare(target.name, { declaration, scope, value, keys });
    if (target.kind !== 'pattern') return;
    for (const part of target.children) {
      const inner = part.kind === 'name' || part.kind === 'pattern' ? part : part.first;
      const key = part.kind === 'property' ? part.name : (inner?.name ?? '');
      if (inner) bind(inner, declaration, scope, value, [...keys, key]);
    }
  }

  for (const node of file.all('assign')) {
    if (!DECLARES.has(node.name)) continue;
    const { targets, values } = node;
    targets.forEach((target, i) => {
      bind(
        target,
        node,
        scopeAround(node),
        values[i] ?? values[0],
        i < values.length && node.name !== 'range' ? [] : ['[]'],
      );
    });
  }
  for (const node of file.all('function')) {
    if (node.name && !isMethod(node))
      declare(node.name, { declaration: node, scope: scopeAround(node), value: node, keys: [] });
    for (const parameter of node.childrenOf('parameter')) {
      const names = parameter.children.filter(({ kind }) => kind !== 'decorator');
      for (const name of file.isGo ? names : names.slice(0, 1)) bind(name, parameter, node);
    }
  }
  for (const node of file.all('class'))
    declare(node.name, { declaration: node, scope: scopeAround(node), value: node, keys: [] });
  for (const node of file.isGo ? [] : [...file.all('loop'), ...file.all('catch')]) {
    const declares = /^(catch|for\s*(await\s*)?\(\s*(const|let|var)\b)/.test(
      file.text.slice(node.start, node.start + 30),
    );
    if (declares && node.first)
      bind(node.first, node, node, node.kind === 'loop' ? node.children[1] : undefined, ['[]']);
  }
  for (const node of file.all('assign')) {
    if (DECLARES.has(node.name) || node.name === 'default') continue;
    for (const target of node.targets) {
      if (target.kind === 'name') nearest(table.get(target.name), target)?.writes.push(node);
    }
  }
  return table;
});

function isMethod(node: Node): boolean {
  return node.file.isGo
    ? node.type !== ''
    : node.parent?.kind === 'class' || node.parent?.kind === 'object';
}

function nearest(bindings: readonly Binding[] | undefined, use: Node): Binding | undefined {
  let best: Binding | undefined;
  for (const binding of bindings ?? []) {
    const { scope, declaration, value } = binding;
    if (!scope.contains(use)) continue;
    // In `x := f(x)`, and before it, x is still the outer one.
    const early =
      use.start < declaration.start || (declaration.kind === 'assign' && value?.contains(use));
    if (use.file.isGo && scope.kind !== 'file' && early) continue;
    if (!best || scope.start >= best.scope.start) best = binding;
  }
  return best;
}

/** The declaration in the same file that a name refers to. */
export function localBinding(use: Node, name = use.name): Binding | undefined {
  return nearest(tableOf(use.file).get(name), use);
}

export function topLevelBinding(file: CodeFile, name: string): Binding | undefined {
  return tableOf(file)
    .get(name)
    ?.find(({ scope }) => scope.kind === 'file');
}

const importsOf = memoise(
  (file: CodeFile) => new Map(file.imports.map((each) => [each.local, each])),
);

export function importNamed(file: CodeFile, name: string): Import | undefined {
  return name === '' ? undefined : importsOf(file).get(name);
}
