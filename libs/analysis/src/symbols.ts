import { groupBy, parentOf } from '#core';
import { unwrapped, type CodeFile, type ModuleResolver, type Node } from '#languages';
import { importNamed, localBinding, topLevelBinding, type Binding } from './scopes';

const MOST_HOPS = 12;

/** Follows names to their declarations, across the files that it is given. */
export class Symbols {
  private readonly byPath: Map<string, CodeFile>;
  private readonly packages: Map<string, CodeFile[]>;
  private readonly packageNames = new Map<string, Binding | undefined>();

  constructor(
    files: readonly CodeFile[],
    private readonly resolve: ModuleResolver,
  ) {
    this.byPath = new Map(files.map((file) => [file.path, file]));
    const goFiles = files.filter(({ isGo }) => isGo);
    this.packages = groupBy(goFiles, ({ path }) => parentOf(path));
  }

  /** The declaration of a name, or of a member of an imported module. */
  bindingOf(node: Node): Binding | undefined {
    if (node.kind === 'name') return this.lookUp(node, node.name);
    const owner = node.kind === 'member' ? node.first : undefined;
    if (owner?.kind !== 'name' || localBinding(owner)) return undefined;
    const imported = importNamed(node.file, owner.name);
    return imported?.member === ''
      ? this.exported(node.file, imported.specifier, node.name)
      : undefined;
  }

  /** What `name`, which may have a Go package in front of it, means at `place`. */
  lookUp(place: Node, name: string): Binding | undefined {
    const { file } = place;
    const [head = '', tail] = name.split('.');
    const local = tail === undefined ? localBinding(place, head) : undefined;
    if (local) return local;
    const imported = importNamed(file, head);
    if (imported) return this.exported(file, imported.specifier, tail ?? (imported.member || head));
    return file.isGo ? this.inPackage(parentOf(file.path), head) : undefined;
  }

  /** The expression that a name or a known object's property stands for, or the node itself. */
  valueOf(start: Node, hops = 0): Node {
    const node = unwrapped(start);
    if (hops > MOST_HOPS || (node.kind !== 'name' && node.kind !== 'member')) return node;
    const binding = this.bindingOf(node);
    if (binding) {
      const { value, keys, writes } = binding;
      const [only] = writes;
      if (!value && writes.length === 1 && binding.declaration.kind === 'assign' && only?.values[0])
        return this.valueOf(only.values[0], hops + 1);
      return value && keys.length === 0 && writes.length === 0
        ? this.valueOf(value, hops + 1)
        : node;
    }
    const inner = node.first && this.valueOf(node.first, hops + 1).get(node.name);
    return inner ? this.valueOf(inner, hops + 1) : node;
  }

  private exported(
    from: CodeFile,
    specifier: string,
    name: string,
    seen = new Set<CodeFile>(),
  ): Binding | undefined {
    const [path] = this.resolve(from.path, specifier);
    if (path === undefined) return undefined;
    if (from.isGo) return this.inPackage(parentOf(path), name);
    const file = this.byPath.get(path);
    if (!file || seen.has(file)) return undefined;
    seen.add(file);
    let found = topLevelBinding(file, name);
    for (const { node, specifier: next } of file.imports) {
      if (node.kind === 'export') found ??= this.exported(file, next, name, seen);
    }
    return found;
  }

  private inPackage(folder: string, name: string): Binding | undefined {
    const key = `${folder}#${name}`;
    if (!this.packageNames.has(key)) {
      let found: Binding | undefined;
      for (const file of this.packages.get(folder) ?? []) found ??= topLevelBinding(file, name);
      this.packageNames.set(key, found);
    }
    return this.packageNames.get(key);
  }
}
