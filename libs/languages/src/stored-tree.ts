import { Node, type CodeFile, type Export, type Import, type Kind } from './node';

/** A parsed file as plain JSON. Nodes are numbered from the root, and texts by their place in `texts`. */
export interface StoredTree {
  texts: string[];
  /** For each node: kind, start, length, name, type, split and marks. */
  nodes: number[];
  /** For each node: its parent, its declared type, the number of its children, and each child. All but the number are distances. */
  links: number[];
  /** The nodes that `CodeFile.all` lists, in its order, each as the distance from the one before. */
  listed: number[];
  imports: (Omit<Import, 'node'> & { node: number })[];
  exports: (Omit<Export, 'node' | 'value'> & { node: number; value?: number })[];
  packageName: string;
}

/** Gives each item a number, in the order in which they are first seen. */
class Numbering<Item> extends Map<Item, number> {
  of(item: Item): number {
    const known = this.get(item);
    if (known === undefined) this.set(item, this.size);
    return known ?? this.size - 1;
  }
}

export function encodeTree(file: CodeFile): StoredTree {
  const [ids, texts] = [new Numbering<Node>(), new Numbering<string>()];
  let previous = ids.of(file.root);
  const listed = file.everyNode().map((node) => -previous + (previous = ids.of(node)));
  const imports = file.imports.map((each) => ({ ...each, node: ids.of(each.node) }));
  const exports = file.exports.map((each) => ({
    ...each,
    node: ids.of(each.node),
    value: each.value && ids.of(each.value),
  }));
  const [nodes, links]: [number[], number[]] = [[], []];
  // A node that only a link leads to joins the map on the way, and is then visited too.
  for (const [
    { kind, start, end, name, type, split, marks, declared, parent, children },
    id,
  ] of ids) {
    nodes.push(texts.of(kind), start, end - start, texts.of(name), texts.of(type), split, marks);
    links.push(
      parent ? ids.of(parent) - id : 0,
      declared ? ids.of(declared) - id : 0,
      children.length,
    );
    for (const child of children) links.push(ids.of(child) - id);
  }
  return {
    texts: [...texts.keys()],
    nodes,
    links,
    listed,
    imports,
    exports,
    packageName: file.packageName,
  };
}

export function decodeTree(stored: StoredTree, file: CodeFile): CodeFile {
  const { texts } = stored;
  const all: Node[] = [];
  let [numbers, at] = [stored.nodes, 0];
  const next = (): number => numbers[at++] as number;
  const nextText = (): string => texts[next()] as string;
  while (at < numbers.length) {
    const kind = nextText() as Kind;
    const start = next();
    const end = start + next();
    const node = all.length === 0 ? file.root : new Node(file, kind, start, end);
    node.name = nextText();
    node.type = nextText();
    node.split = next();
    node.marks = next();
    all.push(node);
  }

  [numbers, at] = [stored.links, 0];
  all.forEach((node, id) => {
    const distance = next();
    if (distance !== 0) node.parent = all[id + distance];
    const toType = next();
    if (toType !== 0) node.declared = all[id + toType];
    const count = next();
    if (count === 0) return;
    const children = new Array<Node>(count);
    for (let index = 0; index < count; index++) children[index] = all[id + next()] as Node;
    node.children = children;
  });

  let id = 0;
  for (const distance of stored.listed) file.add(all[(id += distance)] as Node);
  for (const each of stored.imports) file.imports.push({ ...each, node: all[each.node] as Node });
  for (const { node, value, ...rest } of stored.exports)
    file.exports.push({
      ...rest,
      node: all[node] as Node,
      ...(value !== undefined && { value: all[value] }),
    });
  file.packageName = stored.packageName;
  return file;
}
