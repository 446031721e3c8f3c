import { LIMITS } from '#core';
import { tooDeep } from '../build-tree';
import type { Kind } from '../kinds';
import { NO_NODES, type Node } from '../node';
import { Scanner, type Position, type Token } from './scanner';

/** Thrown at a token that cannot come next. One is enough, and making each would record a stack. */
const UNEXPECTED = new Error('Unexpected token');

const GIVES_VALUE = new Set<Token>(['=', ':=', ':']);

/** Takes tokens, and gets past those that make no sense. */
export class TokenReader extends Scanner {
  /** Below 0 in the head of an `if`, `for` or `switch`, where `T {` is no literal. */
  protected brackets = 0;
  private depth = 0;

  protected at(token: Token): boolean {
    return this.token === token;
  }

  protected accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  protected expect(token: Token): void {
    if (!this.accept(token)) this.fail();
  }

  protected fail(): never {
    throw UNEXPECTED;
  }

  /** A node from `start` to the last token that was taken. */
  protected finish(kind: Kind, start: number, name = '', children = NO_NODES): Node {
    return this.make(kind, start, this.previousEnd, name, children);
  }

  protected identifier(): string {
    const { word } = this;
    this.expect('name');
    return word;
  }

  protected name(): Node {
    return this.finish('name', this.start, this.identifier());
  }

  protected string(): Node {
    const { start, end } = this;
    this.expect('string');
    return this.make('string', start, end, this.text.slice(start + 1, end - 1));
  }

  /** The last statement or field before a closing bracket needs no semicolon. */
  protected endOfItem(): void {
    if (this.token !== ')' && this.token !== '}') this.expect(';');
  }

  /** Whether a list goes on, after an item that a comma or the closing token must follow. */
  protected continues(closing: Token): boolean {
    return this.accept(',') && this.token !== closing;
  }

  protected descend(): void {
    if (++this.depth > LIMITS.codeNesting) throw tooDeep(this.file, this.start);
  }

  protected ascend<Result>(result: Result): Result {
    this.depth--;
    return result;
  }

  /** A `func` at the start of a line, with a name after it, ends whatever is still open. */
  protected atTopLevel(): boolean {
    if (this.token === 'end') return true;
    return (
      this.token === 'func' &&
      this.text.startsWith('\nfunc ', this.start - 1) &&
      this.peek() === 'name'
    );
  }

  /** Adds what `read` finds to `nodes`. If it fails, adds an `error` that reaches to the end of the statement. */
  protected recovering(nodes: Node[], read: (nodes: Node[]) => void): void {
    const { token, word, start, end, previousEnd, depth, brackets } = this;
    const { length } = nodes;
    try {
      read.call(this, nodes);
    } catch (error) {
      if (error !== UNEXPECTED) throw error;
      const failedAt = this.start;
      nodes.length = length;
      this.depth = depth;
      this.brackets = brackets;
      nodes.push(this.skip({ token, word, start, end, previousEnd }, failedAt));
    }
  }

  /** Keeps the strings, and the names that they are given, so that secrets are still found. */
  private skip(from: Position, failedAt: number): Node {
    this.rewind(from);
    const kept: Node[] = [];
    let [open, name, previous]: [number, Node | undefined, Token] = [0, undefined, ''];
    do {
      const { token, start, end } = this;
      if (token === '{') open++;
      else if (token === '}') open--;
      if (token === 'string') {
        const value = this.string();
        const isGiven = name && GIVES_VALUE.has(previous);
        kept.push(
          isGiven && name ? this.finish('property', name.start, name.name, [value]) : value,
        );
        name = value;
      } else {
        if (token === 'name' && this.word !== 'string')
          name = this.make('name', start, end, this.word);
        this.next();
      }
      previous = token;
    } while (
      this.start < failedAt ||
      !(this.atTopLevel() || (open <= 0 && (previous === ';' || this.at('}'))))
    );
    return this.make('error', from.start, Math.max(from.start, this.previousEnd), '', kept);
  }
}
