import { Node, type Kind } from './node';

const TOKEN =
  /(\/\/.*|\/\*[^]*?\*\/)|("(?:[^"\\\n]|\\.)*"|`[^`]*`|'(?:[^'\\\n]|\\.){0,10}')|(\d[\w.]*)|([\p{L}_][\p{L}\p{N}_]*)|\.\.\.|\./gu;

const KEYWORDS = new Set(
  `break case chan const continue default defer else fallthrough for func
  go goto if import interface map package range return select struct switch type var`.split(/\s+/),
);

/** Words that stand directly in these are types, or names that the grammar reads from the text. */
const HOLDS_NO_VALUES =
  /^(function_declaration|method_declaration|func_literal|type_spec|type_alias|field_declaration|import_spec|composite_literal|package_clause)$/;

/**
 * Adds the names, selectors, literals and comments that lie between the nodes of the parser.
 * They are two thirds of all nodes, and each one that is fetched from the parser costs twice as
 * much as parsing it did.
 */
export function addGoLeaves(
  parent: Node,
  syntax: string,
  children: Node[],
  from: number,
  to: number,
): void {
  const { file } = parent;
  const gap = file.text.slice(from, to);
  let selecting = false;
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(gap); token; token = TOKEN.exec(gap)) {
    const [text, comment, string, number, word] = token;
    const start = from + token.index;
    if (comment !== undefined) file.add(leaf(parent, 'comment', start, start + text.length, ''));
    else if (string !== undefined)
      children.push(leaf(parent, 'string', start, start + text.length, text.slice(1, -1)));
    else if (number !== undefined)
      children.push(leaf(parent, 'number', start, start + text.length, text));
    else if (word !== undefined && !KEYWORDS.has(word) && !HOLDS_NO_VALUES.test(syntax)) {
      const object = selecting ? children.pop() : undefined;
      const node = leaf(
        parent,
        object ? 'member' : 'name',
        object?.start ?? start,
        start + text.length,
        word,
      );
      if (object) {
        object.parent = node;
        node.children = [object];
      }
      children.push(node);
    }
    if (comment === undefined) selecting = text === '.' && gap[token.index + 1] !== '(';
  }
}

function leaf(parent: Node, kind: Kind, start: number, end: number, name: string): Node {
  const node = new Node(parent.file, kind, start, end);
  node.parent = parent;
  node.name = name;
  return node;
}
