import type { Node } from '../node';
import { ExpressionReader } from './expressions';
import type { Token } from './scanner';

const ASSIGNS = new Set<Token>('= := += -= *= /= %= &= |= ^= <<= >>= &^='.split(' '));
const ENDS_LIST = new Set<Token>(['}', 'case', 'default']);

/** Reads statements. Labels are looked through. */
export abstract class StatementReader extends ExpressionReader {
  protected abstract declaration(nodes: Node[]): void;

  protected block(): Node {
    const { start, brackets } = this;
    this.expect('{');
    this.brackets = 0;
    const statements = this.statements([]);
    this.brackets = brackets;
    this.endOfBlock(statements);
    return this.finish('block', start, '', statements);
  }

  protected assignment(
    start: number,
    name: string,
    targets: Node[],
    values: readonly Node[],
  ): Node {
    const node = this.finish('assign', start, name, targets.concat(values));
    node.split = targets.length;
    return node;
  }

  /** A block that is never closed keeps what it holds. */
  private endOfBlock(children: Node[]): void {
    if (this.atTopLevel()) children.push(this.make('error', this.previousEnd, this.previousEnd));
    else this.expect('}');
  }

  private statements(nodes: Node[]): Node[] {
    while (!ENDS_LIST.has(this.token) && !this.atTopLevel()) this.recovering(nodes, this.listed);
    return nodes;
  }

  private readonly listed = (nodes: Node[]): void => {
    while (this.at('name') && this.isLabel()) {
      this.next();
      this.next();
    }
    if (this.at('var') || this.at('const') || this.at('type')) this.declaration(nodes);
    else if (!this.at(';') && !this.at('}')) {
      this.descend();
      nodes.push(this.ascend(this.statement()));
    }
    if (!this.at('}') && !this.atTopLevel()) this.expect(';');
  };

  private isLabel(): boolean {
    const after = this.text.charAt(this.end);
    return after !== '.' && after !== '(' && after !== ',' && this.peek() === ':';
  }

  private statement(): Node {
    const { start, token } = this;
    switch (token) {
      case 'if':
        return this.if();
      case 'return':
        this.next();
        return this.finish(
          'return',
          start,
          '',
          this.at(';') || this.at('}') ? [] : this.expressions(),
        );
      case 'for':
        return this.loop();
      case 'switch':
      case 'select':
        return this.switch();
      case '{':
        return this.block();
      case 'go':
      case 'defer':
        this.next();
        return this.finish(token === 'go' ? 'go' : 'defer', start, '', [this.expression()]);
      case 'break':
      case 'continue':
        this.next();
        return this.finish(
          token === 'break' ? 'break' : 'continue',
          start,
          this.at('name') ? this.identifier() : '',
        );
      case 'goto':
      case 'fallthrough':
        this.next();
        if (token === 'goto') this.identifier();
        return this.finish('other', start, token);
      default:
        return this.simple();
    }
  }

  private simple(mayRange = false): Node {
    const { start } = this;
    if (mayRange && this.accept('range'))
      return this.assignment(start, 'range', [], [this.expression()]);
    const left = this.expressions();
    const { token } = this;
    if (ASSIGNS.has(token)) {
      this.next();
      const isRange = mayRange && this.accept('range');
      if (isRange && left.length > 2) this.fail();
      return this.assignment(start, isRange ? 'range' : token, left, this.expressions());
    }
    const [only] = left;
    if (!only || left.length > 1) this.fail();
    if (this.accept('++') || this.accept('--')) return this.finish('other', start, token, left);
    return this.accept('<-')
      ? this.finish('other', start, 'send', [only, this.expression()])
      : only;
  }

  /** The parts between a keyword and its `{`. One that is left out is undefined. */
  private head(mayRange = false): (Node | undefined)[] {
    const { brackets } = this;
    this.next();
    this.brackets = -1;
    const parts: (Node | undefined)[] = [];
    do
      parts.push(
        this.at(';') || this.at('{') ? undefined : this.simple(mayRange && parts.length === 0),
      );
    while (parts.length < (mayRange ? 3 : 2) && this.accept(';'));
    this.brackets = brackets;
    return parts;
  }

  private if(): Node {
    const { start } = this;
    const head = this.head();
    const condition = head.at(-1);
    if (!condition || condition.kind === 'assign') this.fail();
    const children = present(head);
    const split = children.length - 1;
    children.push(this.block());
    if (this.accept('else')) {
      this.descend();
      children.push(this.ascend(this.at('if') ? this.if() : this.block()));
    }
    const node = this.finish('if', start, '', children);
    node.split = split;
    return node;
  }

  private loop(): Node {
    const { start } = this;
    const head = this.head(true);
    if (head.length === 2) this.fail();
    const isRange = head[0]?.kind === 'assign' && head[0].name === 'range';
    return this.finish('loop', start, '', [...present(head), this.block()]).mark('items', isRange);
  }

  /** A switch with no subject, a select, and a type switch that binds a name, have an empty one. */
  private switch(): Node {
    const { start } = this;
    const isSelect = this.accept('select');
    const head = isSelect ? [] : this.head();
    const last = head.at(-1);
    const asserted = last?.kind === 'assign' ? last.last : last;
    const isOnType = asserted?.kind === 'assertion' && asserted.type === 'type';
    if (last?.kind === 'assign' && !isOnType) this.fail();
    const children = present(head);
    if (!last || last.kind === 'assign')
      children.push(this.make('other', this.start, this.start, 'empty'));
    const split = children.length - 1;
    this.expect('{');
    const { brackets } = this;
    this.brackets = 0;
    while (this.at('case') || this.at('default')) children.push(this.case(isSelect));
    this.brackets = brackets;
    this.endOfBlock(children);
    const node = this.finish(
      'switch',
      start,
      isSelect ? 'select' : isOnType ? 'type' : '',
      children,
    );
    node.split = split;
    return node;
  }

  private case(isSelect: boolean): Node {
    const { start, token } = this;
    this.next();
    const labels = token === 'default' ? [] : isSelect ? [this.simple()] : this.expressions();
    const split = labels.length;
    this.expect(':');
    const node = this.finish('block', start, token, this.statements(labels));
    node.split = split;
    return node;
  }
}

function present(parts: readonly (Node | undefined)[]): Node[] {
  return parts.filter((part) => part !== undefined);
}
