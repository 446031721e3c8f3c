import { GatesError, IGNORE_IT, LIMITS, nestedTooDeeply } from '#core';
import type { Kind } from './kinds';
import { NO_NODES, Node, type CodeFile } from './node';

export interface Span {
  start: number;
  end: number;
}

/** What both front ends make nodes with. */
export class TreeBuilder {
  protected readonly text: string;
  private count = 0;

  constructor(protected readonly file: CodeFile) {
    this.text = file.text;
  }

  protected make(kind: Kind, start: number, end: number, name = '', children = NO_NODES): Node {
    if (++this.count > LIMITS.codeNodes) throw tooManyNodes(this.file);
    const node = new Node(this.file, kind, start, end);
    node.name = name;
    // A list that grew by pushing has room for 16 more, which its copy has not.
    return children.length > 0 ? adopt(node, children.slice()) : node;
  }

  /** Gives a node its type, both as a tree and as written. */
  protected typed(node: Node, type: Node | undefined, written: Span | undefined = type): Node {
    if (written) node.type = this.text.slice(written.start, written.end);
    return declare(node, type);
  }
}

export function adopt(parent: Node, children: readonly Node[]): Node {
  for (const child of children) child.parent = parent;
  parent.children = children;
  return parent;
}

/** Nodes may share a type, whose parent is then the first of them. */
export function declare(node: Node, type: Node | undefined): Node {
  node.declared = type;
  if (type) type.parent ??= node;
  return node;
}

/** What a call is named after. */
export function calledName({ kind, name }: Node): string {
  return kind === 'function' || kind === 'other' ? '' : name;
}

function tooManyNodes({ path }: CodeFile): GatesError {
  return new GatesError(
    `${path} has more than the limit of ${LIMITS.codeNodes.toLocaleString('en')} syntax nodes.`,
    `Split it, or ${IGNORE_IT}.`,
  );
}

export function tooDeep(file: CodeFile, offset: number): GatesError {
  return nestedTooDeeply(`${file.path}:${file.locate(offset).line}`, LIMITS.codeNesting);
}

/** Lists the finished tree's nodes by kind. */
export function indexTree(file: CodeFile, node = file.root, depth = 0): void {
  if (node.kind === 'type') return;
  if (depth > LIMITS.codeNesting) throw tooDeep(file, node.start);
  file.add(node);
  for (const child of node.children) indexTree(file, child, depth + 1);
}
