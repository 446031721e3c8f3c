import { TreeBuilder } from '../build-tree';

/** A keyword or an operator is its own token. */
export type Token = 'name' | 'number' | 'string' | 'end' | 'illegal' | (string & {});

const KEYWORDS =
  `break case chan const continue default defer else fallthrough for func go goto if import
  interface map package range return select struct switch type var`.split(/\s+/);
/** Names are shared between nodes and files, which makes them smaller to keep and quicker to look up. */
const words = new Map<string, { word: string; token: Token }>();
const MOST_WORDS = 100_000;

function wordFor(word: string): { word: string; token: Token } {
  let known = words.get(word);
  if (known) return known;
  if (words.size > MOST_WORDS) words.clear();
  known = { word, token: KEYWORDS.includes(word) ? word : 'name' };
  words.set(word, known);
  return known;
}

/** A line that ends with one of these ends its statement. */
const ENDS_STATEMENT = new Set(
  'name number string illegal break continue fallthrough return ++ -- ) ] }'.split(' '),
);

/** By their first character, longest first. */
const OPERATORS: (string[] | undefined)[] = [];
for (const operator of `<<= >>= &^= ... += -= *= /= %= &= |= ^= << >> &^ && || <- ++ -- == != <= >= :=
  + - * / % & | ^ < > = ! ~ ( ) [ ] { } , ; . :`.split(/\s+/))
  (OPERATORS[operator.charCodeAt(0)] ??= []).push(operator);

const WORD = /[\p{L}_][\p{L}\p{Nd}_]*/uy;
const NUMBER =
  /0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][-+]?[\d_]+)?i?|0[bBoO][\d_]+i?|[\d_]*(?:\.[\d_]*)?(?:[eE][-+]?[\d_]+)?i?/y;

const code = (character: string): number => character.charCodeAt(0);
const [TAB, NEWLINE, RETURN, SPACE] = [code('\t'), code('\n'), code('\r'), code(' ')];
const [QUOTE, APOSTROPHE, BACKTICK, BACKSLASH] = [code('"'), code("'"), code('`'), code('\\')];
const [SLASH, STAR, DOT] = [code('/'), code('*'), code('.')];
const BYTE_ORDER_MARK = 0xfeff;

const isDigit = (unit: number): boolean => unit >= 48 && unit <= 57;
const isLetter = (unit: number): boolean =>
  ((unit | 32) >= 97 && (unit | 32) <= 122) || unit === 95;

export interface Position {
  token: Token;
  word: string;
  start: number;
  end: number;
  previousEnd: number;
}

/** Splits Go into tokens, with the semicolons that line ends stand for. */
export class Scanner extends TreeBuilder {
  protected token: Token = ';';
  /** The text of a name. */
  protected word = '';
  protected start = 0;
  protected end = 0;
  /** Where the last written token ended. */
  protected previousEnd = 0;
  private commentsEnd = 0;

  protected next(): Token {
    const { text } = this;
    let at = this.end;
    if (at > this.start) this.previousEnd = at;
    for (;;) {
      const unit = text.charCodeAt(at);
      if (unit === SPACE || unit === TAB || unit === RETURN || unit === BYTE_ORDER_MARK) at++;
      else if (unit === NEWLINE || at >= text.length) {
        if (ENDS_STATEMENT.has(this.token)) return this.found(';', at, at);
        if (at >= text.length) return this.found('end', text.length, text.length);
        this.token = ';';
        at++;
      } else if (
        unit === SLASH &&
        (text.charCodeAt(at + 1) === SLASH || text.charCodeAt(at + 1) === STAR)
      ) {
        const end = this.comment(at);
        if (end < 0) return this.found('illegal', at, text.length);
        const breaksLine = text.charCodeAt(at + 1) === STAR && text.slice(at, end).includes('\n');
        if (breaksLine && ENDS_STATEMENT.has(this.token)) return this.found(';', end, end);
        at = end;
      } else return this.scan(at, unit);
    }
  }

  protected position(): Position {
    const { token, word, start, end, previousEnd } = this;
    return { token, word, start, end, previousEnd };
  }

  protected rewind(to: Position): void {
    ({
      token: this.token,
      word: this.word,
      start: this.start,
      end: this.end,
      previousEnd: this.previousEnd,
    } = to);
  }

  protected peek(): Token {
    const here = this.position();
    const token = this.next();
    this.rewind(here);
    return token;
  }

  private found(token: Token, start: number, end: number): Token {
    this.start = start;
    this.end = end;
    return (this.token = token);
  }

  private scan(start: number, unit: number): Token {
    const { text } = this;
    if (isLetter(unit) || unit > 127) return this.scanWord(start);
    if (unit === QUOTE || unit === APOSTROPHE) return this.scanString(start, unit);
    if (unit === BACKTICK) {
      const close = text.indexOf('`', start + 1);
      return close < 0
        ? this.found('illegal', start, start + 1)
        : this.found('string', start, close + 1);
    }
    if (isDigit(unit) || (unit === DOT && isDigit(text.charCodeAt(start + 1)))) {
      NUMBER.lastIndex = start;
      NUMBER.test(text);
      return this.found('number', start, NUMBER.lastIndex);
    }
    for (const operator of OPERATORS[unit] ?? []) {
      if (operator.length === 1 || text.startsWith(operator, start))
        return this.found(operator, start, start + operator.length);
    }
    return this.found('illegal', start, start + 1);
  }

  private scanWord(start: number): Token {
    const { text } = this;
    let end = start;
    let unit = text.charCodeAt(end);
    while (isLetter(unit) || isDigit(unit)) unit = text.charCodeAt(++end);
    if (unit > 127) {
      WORD.lastIndex = start;
      if (!WORD.test(text)) return this.found('illegal', start, start + 1);
      end = WORD.lastIndex;
    }
    const { word, token } = wordFor(text.slice(start, end));
    this.word = word;
    return this.found(token, start, end);
  }

  private scanString(start: number, quote: number): Token {
    const { text } = this;
    let at = start + 1;
    for (; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === quote) return this.found('string', start, at + 1);
      if (unit === NEWLINE) break;
      if (unit === BACKSLASH && text.charCodeAt(at + 1) !== NEWLINE) at++;
    }
    return this.found('illegal', start, Math.min(at, text.length));
  }

  /** Records a comment, once however often it is passed, and returns its end, or -1 if it has none. */
  private comment(start: number): number {
    const { text } = this;
    const isLine = text.charCodeAt(start + 1) === SLASH;
    let end = text.indexOf(isLine ? '\n' : '*/', start + 2);
    if (end < 0 && !isLine) return -1;
    end = end < 0 ? text.length : isLine ? end : end + 2;
    if (text.charCodeAt(end - 1) === RETURN) end--;
    if (start >= this.commentsEnd) {
      this.file.addComment(this.make('comment', start, end));
      this.commentsEnd = end;
    }
    return end;
  }
}
