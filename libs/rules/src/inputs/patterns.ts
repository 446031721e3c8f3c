import { parseRegExpLiteral, RegExpParser, type AST } from '@eslint-community/regexpp';
import type { Code } from '#analysis';
import type { Node } from '#languages';

type Element = AST.Element | AST.CharacterClassElement;

/** The regular expression that an expression stands for. Users' patterns are read, and never run. */
export function patternOf(code: Code, written: Node | undefined): AST.Pattern | undefined {
  const node = written && code.valueOf(written);
  const isCompiled =
    node?.kind === 'call' && /^RegExp$|^regexp#/.test(code.foreignOrigin(node.first));
  const literal = isCompiled && node.args[0] ? code.valueOf(node.args[0]) : node;
  try {
    if (literal?.kind === 'regex') return parseRegExpLiteral(literal.name).pattern;
    if (literal?.kind !== 'string') return undefined;
    const source = literal.text.startsWith('`')
      ? literal.name
      : literal.name.replaceAll('\\\\', '\\');
    return new RegExpParser().parsePattern(
      source
        .replace(/^\(\?i\)/, '')
        .replace(/^\\A/, '^')
        .replace(/\\z$/, '$'),
    );
  } catch {
    return undefined;
  }
}

function matches(element: Element, character: string): boolean {
  const point = character.charCodeAt(0);
  switch (element.type) {
    case 'Character':
      return element.value === point;
    case 'CharacterClassRange':
      return element.min.value <= point && point <= element.max.value;
    case 'CharacterClass':
      return element.elements.some((each) => matches(each, character)) !== element.negate;
    case 'CharacterSet':
      return (
        element.kind === 'any' || (element.kind === 'space' && character === ' ') !== element.negate
      );
    case 'Quantifier':
      return matches(element.element, character);
    case 'Group':
    case 'CapturingGroup':
      return canMatch(element, character);
    default:
      return element.type !== 'Assertion';
  }
}

/** Whether a match may hold this character, which is no letter or digit. */
export function canMatch(
  { alternatives }: { alternatives: AST.Alternative[] },
  character: string,
): boolean {
  return alternatives.some(({ elements }) =>
    elements.some((element) => matches(element, character)),
  );
}

/** Whether it matches only the whole text. */
export function isAnchored({ alternatives }: AST.Pattern): boolean {
  const is = (element: AST.Element | undefined, kind: string): boolean =>
    element?.type === 'Assertion' && element.kind === kind;
  return alternatives.every(
    ({ elements }) => is(elements[0], 'start') && is(elements.at(-1), 'end'),
  );
}
