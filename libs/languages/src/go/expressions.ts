import { calledName, declare } from '../build-tree';
import type { Node } from '../node';
import type { Token } from './scanner';
import { TypeReader } from './types';

const PRECEDENCE = new Map<Token, number>(
  ['||', '&&', '== != < <= > >=', '+ - | ^', '* / % << >> & &^'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);
const UNARY = new Set<Token>('+ - ! ^ * & <- ~'.split(' '));
const BUILT_IN_TYPE = /^(any|bool|byte|error|rune|string|u?int\d*|uintptr|float\d+|complex\d+)$/;

/** Reads expressions. Parentheses, and conversions to types such as `[]byte`, are looked through. */
export abstract class ExpressionReader extends TypeReader {
  protected abstract block(): Node;

  protected expression(least = 1): Node {
    const { start } = this;
    let left = this.unary();
    for (;;) {
      const { token } = this;
      const level = PRECEDENCE.get(token) ?? 0;
      if (level < least) return left;
      this.next();
      left = this.finish('binary', start, token, [left, this.expression(level + 1)]);
    }
  }

  protected expressions(list: Node[] = []): Node[] {
    do list.push(this.expression());
    while (this.accept(','));
    return list;
  }

  private unary(): Node {
    const { start, token } = this;
    this.descend();
    if (!UNARY.has(token) || (token === '<-' && this.peek() === 'chan'))
      return this.ascend(this.primary());
    this.next();
    return this.ascend(this.finish('unary', start, token, [this.unary()]));
  }

  private primary(): Node {
    const { start } = this;
    let node = this.operand();
    for (;;) {
      const { token } = this;
      if (token === '.') node = this.selection(start, node);
      else if (token === '(') node = this.call(start, node);
      else if (token === '[') node = this.subscript(start, node);
      else if (token === '{' && (this.brackets >= 0 || node.kind === 'type')) {
        const type = node.kind === 'unary' ? undefined : this.asType(node);
        if (!type || !canBeLiteral(type)) return node;
        node = this.literal(start, type);
      } else return node;
    }
  }

  private operand(): Node {
    const { start, end } = this;
    switch (this.token) {
      case 'name':
        return this.name();
      case 'string':
        return this.string();
      case 'number':
        this.next();
        return this.make('number', start, end, this.text.slice(start, end));
      case '(': {
        this.open();
        const inner = this.expression();
        this.close(')');
        return inner;
      }
      case 'func': {
        this.next();
        const signature = this.signature();
        if (!this.at('{')) return this.functionType(start, signature);
        const children = [...signature.parameters, this.block()];
        return declare(this.finish('function', start, '', children), signature.result);
      }
      default:
        return this.type();
    }
  }

  private open(): void {
    this.next();
    // The same step back restores -1.
    this.brackets += 2;
  }

  private close(token: Token): void {
    this.brackets -= 2;
    this.expect(token);
  }

  private selection(start: number, operand: Node): Node {
    this.next();
    if (!this.accept('(')) return this.finish('member', start, this.identifier(), [operand]);
    const from = this.start;
    const type = this.accept('type') ? undefined : this.type();
    const written = { start: from, end: this.previousEnd };
    this.expect(')');
    return this.typed(this.finish('assertion', start, '', [operand]), type, written);
  }

  private call(start: number, called: Node): Node {
    const instance =
      called.kind === 'index' && called.args.every(looksLikeType) ? called : undefined;
    const callee = instance?.first ?? called;
    const children = [callee];
    let isSpread = false;
    this.open();
    while (!this.at(')')) {
      children.push(this.expression());
      isSpread = this.accept('...');
      if (!this.continues(')')) break;
    }
    this.close(')');
    const first = children[1];
    if (first && children.length === 2 && isTypeLiteral(callee)) return first;

    const allocates = callee.kind === 'name' && (callee.name === 'make' || callee.name === 'new');
    const named = allocates ? first : instance?.children[1];
    const type = named && this.asType(named);
    if (allocates && first && isTypeLiteral(first)) children.splice(1, 1);
    return declare(this.finish('call', start, calledName(callee), children), type).mark(
      'rest',
      isSpread,
    );
  }

  private subscript(start: number, operand: Node): Node {
    const children = [operand];
    this.open();
    if (!this.at(':')) children.push(this.expression());
    const isSlice = this.accept(':');
    if (!isSlice) while (this.continues(']')) children.push(this.expression());
    else if (!this.at(']')) {
      children.push(this.expression());
      if (this.accept(':')) children.push(this.expression());
    }
    this.close(']');
    return this.finish(isSlice ? 'other' : 'index', start, isSlice ? 'slice' : '', children);
  }

  private literal(start: number, type: Node | undefined): Node {
    const elements: Node[] = [];
    const isCollection = type?.name === '[]' || type?.name === 'map';
    const [keyType, valueType] = isCollection ? [type.first, type.last] : [];
    this.descend();
    this.open();
    while (!this.at('}')) {
      const from = this.start;
      const first = this.element(keyType);
      elements.push(this.accept(':') ? this.property(from, first, this.element(valueType)) : first);
      if (!this.continues('}')) break;
    }
    this.close('}');
    return this.ascend(this.typed(this.finish('object', start, '', elements), type));
  }

  /** An element may leave out its type, and the `&` of a pointer. */
  private element(type: Node | undefined): Node {
    if (!this.at('{')) return this.expression();
    return this.literal(this.start, type?.name === '*' ? type.first : type);
  }

  private property(start: number, key: Node, value: Node): Node {
    const isPlain = key.kind === 'name' || key.kind === 'string' || key.kind === 'number';
    return this.finish('property', start, key.name, isPlain ? [value] : [key, value]).mark(
      'computed',
      !isPlain,
    );
  }
}

function isTypeLiteral(node: Node): boolean {
  return (
    node.kind === 'type' ||
    (node.kind === 'unary' && node.name === '*' && !!node.first && isTypeLiteral(node.first))
  );
}

function canBeLiteral({ name }: Node): boolean {
  return name !== 'func' && name !== 'chan' && name !== '*';
}

/** Syntax cannot tell `Decode[User](body)` from `handlers[kind](body)`, so convention does. */
function looksLikeType(node: Node): boolean {
  const { kind, name, first, parent } = node;
  if (kind === 'type' || (parent?.kind === 'index' && parent.children.length > 2)) return true;
  if (kind === 'name') return /^\p{Lu}/u.test(name) || BUILT_IN_TYPE.test(name);
  if (kind === 'member')
    return first?.kind === 'name' && node.file.imports.some(({ local }) => local === first.name);
  return (
    (kind === 'unary' && name === '*') || (kind === 'index' && !!first && looksLikeType(first))
  );
}
