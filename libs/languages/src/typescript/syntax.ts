export type * as Ast from 'oxc-parser' with { 'resolution-mode': 'import' };

const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The offset of the next token. */
export function afterTrivia(text: string, offset: number): number {
  TRIVIA.lastIndex = offset;
  TRIVIA.test(text);
  return TRIVIA.lastIndex;
}
