import type { Kind, Node } from './node';

/** How one language's syntax becomes nodes. Syntax that is not listed is looked through. */
export interface Grammar {
  kinds: Readonly<Record<string, Kind>>;
  /** Adds the children that `kinds` leaves out, from the text between two offsets. */
  addLeaves?(parent: Node, syntax: string, children: Node[], from: number, to: number): void;
  /** Fills in a node whose children are complete. `syntax` is the parser's name for it. */
  refine(node: Node, syntax: string): void;
}

export function between(node: Node, left: Node | undefined, right: Node | undefined): string {
  return node.file.text.slice(left?.end ?? node.start, right?.start ?? node.end);
}

/** Splits an assignment at its operator, and returns the text between the two sides. */
export function splitAssignment(node: Node, operator: RegExp): string {
  const { children } = node;
  const last = children.findIndex((child, i) =>
    operator.test(between(node, child, children[i + 1])),
  );
  node.split = last < 0 ? children.length : last + 1;
  return between(node, children[node.split - 1], children[node.split]);
}

const OPERATOR = /[-+*/%<>=!&|^?]+|\b(?:in|instanceof)\b/;
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** Fills in the kinds that every language writes the same way. */
export function refineShared(node: Node): void {
  const { kind, first, last, file } = node;
  if (kind === 'name' || kind === 'number') node.name = node.text;
  else if (kind === 'string') node.name = file.text.slice(node.start + 1, node.end - 1);
  else if (kind === 'member')
    node.name =
      /(?<![\w$#\u0080-\uffff])[\w$#\u0080-\uffff]*$/.exec(
        between(node, first, undefined).slice(-200),
      )?.[0] ?? '';
  else if (kind === 'call') node.name = first?.kind === 'function' ? '' : (first?.name ?? '');
  else if (kind === 'unary') node.name = between(node, undefined, first).replace(/[\s(]/g, '');
  else if (kind === 'binary')
    node.name = OPERATOR.exec(between(node, first, last).replace(COMMENT, ''))?.[0] ?? '';
}
