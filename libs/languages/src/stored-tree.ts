import { adopt, declare, indexTree } from './build-tree';
import type { Kind } from './kinds';
import { Node, type CodeFile, type Export, type Import } from './node';

/** Parsed files as plain JSON. It holds only trees in which no two nodes share a type, as TypeScript's are. */
export interface StoredTrees {
  texts: string[];
  /** Base64 of numbers, in seven bits a byte. Each file has its nodes from the root down, and then its comments. */
  numbers: string;
  /** A node is given by its place in that order. */
  files: {
    imports: (Omit<Import, 'node'> & { node: number })[];
    exports: (Omit<Export, 'node' | 'value'> & { node: number; value?: number })[];
  }[];
}

/** Which of a node's rarer fields follow. Its kind takes the bits above them. */
const [HAS_TYPE, HAS_SPLIT, HAS_MARKS, HAS_DECLARED, FLAG_BITS] = [1, 2, 4, 8, 4];

class Writer {
  readonly texts = new Map<string, number>();
  /** The places of the nodes that imports and exports point to. */
  private places = new Map<Node | undefined, number>();
  private count = 0;
  private bytes = Buffer.allocUnsafe(2 ** 16);
  private length = 0;

  get numbers(): string {
    return this.bytes.toString('base64', 0, this.length);
  }

  file(file: CodeFile): StoredTrees['files'][number] {
    const { imports, exports, root } = file;
    const pointedTo = [...imports, ...exports].flatMap((each) => [
      each.node,
      'value' in each ? each.value : undefined,
    ]);
    [this.places, this.count] = [new Map(pointedTo.map((node) => [node, 0])), 0];
    this.nodes(root.children, 0);
    this.nodes(file.all('comment'), 0);
    const placeOf = (node: Node): number => this.places.get(node) ?? 0;
    return {
      imports: imports.map((each) => ({ ...each, node: placeOf(each.node) })),
      exports: exports.map((each) => ({
        ...each,
        node: placeOf(each.node),
        value: each.value && placeOf(each.value),
      })),
    };
  }

  private nodes(nodes: readonly Node[], from: number): void {
    this.number(nodes.length);
    for (const node of nodes) this.node(node, from);
  }

  private node(node: Node, from: number): void {
    const { kind, start, end, name, type, split, marks, declared, children } = node;
    if (this.places.has(node)) this.places.set(node, this.count);
    this.count++;
    const flags =
      (type ? HAS_TYPE : 0) |
      (split ? HAS_SPLIT : 0) |
      (marks ? HAS_MARKS : 0) |
      (declared ? HAS_DECLARED : 0);
    this.number((this.placeOfText(kind) << FLAG_BITS) | flags);
    // The distance from its parent, with the sign in the lowest bit.
    this.number(start < from ? (from - start) * 2 + 1 : (start - from) * 2);
    this.number(end - start);
    this.number(this.placeOfText(name));
    if (type) this.number(this.placeOfText(type));
    if (split) this.number(split);
    if (marks) this.number(marks);
    if (declared) this.node(declared, start);
    this.nodes(children, start);
  }

  private placeOfText(text: string): number {
    const known = this.texts.get(text);
    if (known === undefined) this.texts.set(text, this.texts.size);
    return known ?? this.texts.size - 1;
  }

  private number(value: number): void {
    if (this.length + 5 > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], this.length * 2);
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.bytes[this.length++] = (rest & 127) | 128;
    this.bytes[this.length++] = rest;
  }
}

class Reader {
  private at = 0;
  private all: Node[] = [];

  constructor(
    private readonly texts: readonly string[],
    private readonly bytes: Buffer,
  ) {}

  file(file: CodeFile, { imports, exports }: StoredTrees['files'][number]): void {
    this.all = [];
    adopt(file.root, this.nodes(file, this.number(), 0));
    for (const comment of this.nodes(file, this.number(), 0)) file.addComment(comment);
    indexTree(file);
    const nodeAt = (place: number): Node => this.all[place] as Node;
    for (const each of imports) file.imports.push({ ...each, node: nodeAt(each.node) });
    for (const { node, value, ...rest } of exports)
      file.exports.push({
        ...rest,
        node: nodeAt(node),
        ...(value !== undefined && { value: nodeAt(value) }),
      });
  }

  private nodes(file: CodeFile, count: number, from: number): Node[] {
    const nodes = new Array<Node>(count);
    for (let index = 0; index < count; index++) nodes[index] = this.node(file, from);
    return nodes;
  }

  private node(file: CodeFile, from: number): Node {
    const flags = this.number();
    const distance = this.number();
    const start = from + (distance & 1 ? -(distance >> 1) : distance >> 1);
    const node = new Node(
      file,
      this.texts[flags >> FLAG_BITS] as Kind,
      start,
      start + this.number(),
    );
    this.all.push(node);
    node.name = this.texts[this.number()] as string;
    if (flags & HAS_TYPE) node.type = this.texts[this.number()] as string;
    if (flags & HAS_SPLIT) node.split = this.number();
    if (flags & HAS_MARKS) node.marks = this.number();
    if (flags & HAS_DECLARED) declare(node, this.node(file, start));
    const count = this.number();
    return count === 0 ? node : adopt(node, this.nodes(file, count, start));
  }

  private number(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++] ?? 0;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }
}

export function encodeTrees(parsed: readonly CodeFile[]): StoredTrees {
  const writer = new Writer();
  const files = parsed.map((file) => writer.file(file));
  return { texts: [...writer.texts.keys()], numbers: writer.numbers, files };
}

/** Fills in files that have only their text. */
export function decodeTrees(stored: StoredTrees, files: CodeFile[]): CodeFile[] {
  const reader = new Reader(stored.texts, Buffer.from(stored.numbers, 'base64'));
  stored.files.forEach((each, index) => {
    reader.file(files[index] as CodeFile, each);
  });
  return files;
}
