import { groupBy, memoise, memoiseText, parentOf } from '#core';
import { unwrapped, type CodeFile, type Export, type ModuleResolver, type Node } from '#languages';
import {
  importNamed,
  localBinding,
  topLevelBinding,
  topLevelBindings,
  type Binding,
  type Space,
} from './scopes';

const MOST_HOPS = 12;

/** What a module's export leads to: a declaration, or a name that it passes on from elsewhere. */
export type Exported = Binding | { from: CodeFile; specifier: string; member: string };

const isBinding = (found: Exported | undefined): found is Binding =>
  found !== undefined && 'declaration' in found;

const bindingOfValue = memoise(({ name, node, value }: Export): Binding => ({
  name,
  declaration: node,
  scope: node.file.root,
  value,
  keys: [],
  writes: [],
}));

/** Follows names to their declarations, across the files that it is given. */
export class Symbols {
  private readonly byPath: Map<string, CodeFile>;
  private readonly packages: Map<string, CodeFile[]>;
  private readonly namesInFolder = memoiseText(
    (folder) =>
      new Map(
        (this.packages.get(folder) ?? [])
          .flatMap(topLevelBindings)
          .reverse()
          .map((binding) => [binding.name, binding]),
      ),
  );
  private readonly packageNames = memoise((file: CodeFile) =>
    this.namesInFolder(parentOf(file.path)),
  );
  private readonly modulesOf = memoise((from: CodeFile) =>
    memoiseText((specifier) =>
      this.resolve(from.path, specifier).flatMap((path) => this.byPath.get(path) ?? []),
    ),
  );
  private readonly exportsOf = memoise<CodeFile, Map<string, Exported | undefined>>(
    () => new Map(),
  );

  constructor(
    readonly files: readonly CodeFile[],
    private readonly resolve: ModuleResolver,
  ) {
    this.byPath = new Map(files.map((file) => [file.path, file]));
    const packaged = files.filter(({ semantics }) => semantics.packages);
    this.packages = groupBy(packaged, ({ path }) => parentOf(path));
  }

  /** The file that an import loads. For a package, any one of its files. */
  moduleOf(from: CodeFile, specifier: string): CodeFile | undefined {
    return this.modulesOf(from)(specifier)[0];
  }

  /** The declaration of a name, or of a member of an imported module. */
  bindingOf(node: Node): Binding | undefined {
    if (node.kind === 'name')
      return this.declaredAt(node, node.name) ?? this.imported(node.file, node.name);
    const owner = node.kind === 'member' ? node.first : undefined;
    if (owner?.kind !== 'name') return undefined;
    const imported = importNamed(node.file, owner.name);
    return imported?.member === '' && !localBinding(owner)
      ? this.follow({ from: node.file, specifier: imported.specifier, member: node.name })
      : undefined;
  }

  /** What `name` means at `place`, in its own file or package. */
  declaredAt(place: Node, name: string, space: Space = 'value'): Binding | undefined {
    const { file } = place;
    const local = localBinding(place, name, space);
    return local || !file.semantics.packages || importNamed(file, name)
      ? local
      : this.packageNames(file).get(name);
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

  exported(module: CodeFile, name: string, space: Space): Exported | undefined {
    if (module.semantics.packages) return this.packageNames(module).get(name);
    const known = this.exportsOf(module);
    const key = space === 'type' ? `type ${name}` : name;
    if (!known.has(key)) {
      // Barrels that pass on each other's names end here.
      known.set(key, undefined);
      known.set(key, this.searchExports(module, name, space));
    }
    return known.get(key);
  }

  private searchExports(from: CodeFile, name: string, space: Space): Exported | undefined {
    const own = from.exports.findLast((each) => each.name === name);
    if (own?.from) return { from, ...own.from };
    if (own?.local === undefined && own) return bindingOfValue(own);
    if (own?.local !== undefined) {
      const imported = importNamed(from, own.local);
      const passedOn = imported && { from, specifier: imported.specifier, member: imported.member };
      return topLevelBinding(from, own.local, space) ?? passedOn;
    }
    for (const star of name === 'default' ? [] : from.exports) {
      const module = star.name === '*' && star.from && this.moduleOf(from, star.from.specifier);
      const found = module && this.exported(module, name, space);
      if (found) return found;
    }
    return undefined;
  }

  private imported(from: CodeFile, name: string): Binding | undefined {
    const imported = importNamed(from, name);
    return (
      imported && this.follow({ from, specifier: imported.specifier, member: imported.member })
    );
  }

  private follow(start: Exported): Binding | undefined {
    let found: Exported | undefined = start;
    for (let hops = 0; found && !isBinding(found) && hops < MOST_HOPS; hops++) {
      const module = this.moduleOf(found.from, found.specifier);
      found = module && this.exported(module, found.member || 'default', 'value');
    }
    return isBinding(found) ? found : undefined;
  }
}
