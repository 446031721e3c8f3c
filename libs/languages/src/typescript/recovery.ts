import { TreeBuilder, type Span } from '../build-tree';
import type { Node } from '../node';

/** What to leave out after an error at `offset`: its line, or else its top-level statement. */
export function spansAround(text: string, offset: number): Span[] {
  const lineStart = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const lineEnd = text.indexOf('\n', offset);
  const starts = Array.from(text.matchAll(/^[\w$@]/gm), ({ index }) => index);
  const end = starts.find((start) => start > offset) ?? text.length;
  // The fault may be that the statement before this one never ended.
  const [previous = 0, own = 0] = [0, 0, ...starts.filter((start) => start <= offset)].slice(-2);
  return [
    { start: lineStart, end: lineEnd < 0 ? text.length : lineEnd },
    { start: own, end },
    { start: previous, end: own },
  ];
}

export function blank(text: string, { start, end }: Span): string {
  return text.slice(0, start) + text.slice(start, end).replace(/./g, ' ') + text.slice(end);
}

const TOKEN =
  /(\/\/.*|\/\*[^]*?(?:\*\/|$))|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`)|([\w$]+)|\S/g;

/** Reads code that has no syntax tree for its strings, and the names given to them, so that secrets are still found. */
export class Salvager extends TreeBuilder {
  read({ start, end }: Span): Node {
    const children: Node[] = [];
    let [name, operator]: [Node | undefined, string] = [undefined, ''];
    for (const token of this.text.slice(start, end).matchAll(TOKEN)) {
      const [text, comment, string, word] = token;
      const [from, to] = [start + token.index, start + token.index + text.length];
      if (comment !== undefined) {
        this.file.addComment(this.make('comment', from, to));
      } else if (string !== undefined) {
        const value = this.make('string', from, to, text.slice(1, -1));
        children.push(name && operator ? this.pair(name, operator, value) : value);
        [name, operator] = [this.make('name', from, to, value.name), ''];
      } else if (word !== undefined) {
        // In `name: Type = value`, the name is the first word.
        if (operator !== ':' || word !== 'string') name = this.make('name', from, to, word);
        operator = '';
      } else operator = text === '=' || text === ':' ? text : '';
    }
    return this.make('error', start, end, '', children);
  }

  private pair(name: Node, operator: string, value: Node): Node {
    if (operator === ':') return this.make('property', name.start, value.end, name.name, [value]);
    const node = this.make('assign', name.start, value.end, '=', [name, value]);
    node.split = 1;
    return node;
  }
}
