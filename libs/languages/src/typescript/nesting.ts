import { anyWord, LIMITS } from '#core';

/** The native parser recurses without a limit, and a full stack ends the process. It can take this many levels. */
const MOST_OPEN = 3000;

const NESTING_WORD =
  anyWord(`new typeof void await delete yield keyof readonly extends as in instanceof satisfies
  if else for while with do`);
const OPERATOR = '[-([{<!~+*/%&|^?:.`]';
const MAY_NEST = new RegExp(String.raw`${OPERATOR}|=|\b${NESTING_WORD}\b`, 'g');
const TOKEN = new RegExp(
  [
    String.raw`(//.*|/\*[^]*?(?:\*/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\\.)`,
    // A comma, or a line end that stands for a semicolon.
    String.raw`(,|(?<=[\w)\]}'"])\r?\n(?=[ \t]*(?!else\b)[a-zA-Z_$])(?!(?<=\)\r?\n)[ \t]*(?:if|for|while|with|do)\b))`,
    String.raw`\b${NESTING_WORD}\b\s*|;(?:\s*else\b)?|</|/>|=(?!"|\{(?!\}))|${OPERATOR}|[)\]}]`,
  ].join('|'),
  'g',
);
const TEMPLATE_TEXT = /(?:[^`$\\]|\\[^]|\$(?!\{))*(\$\{|`)?/y;

interface Level {
  /** What `open` falls back to at a comma. Tags and type arguments raise it. */
  base: number;
  open: number;
  isHole?: boolean;
}

/**
 * Where the text may nest too deeply to give to the parser. It counts the open brackets and tags, and
 * the operators since the last comma or statement in each.
 */
export function tooDeepAt(text: string): number | undefined {
  if (!mayNestDeeply(text)) return undefined;
  const outer: Level[] = [];
  let level: Level = { base: 0, open: 0 };

  function enter(isHole: boolean): void {
    outer.push(level);
    level = { base: ++level.open, open: level.open, isHole };
  }

  function skipTemplateText(): void {
    TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
    if (TEMPLATE_TEXT.exec(text)?.[1] === '${') enter(true);
    TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
  }

  function leave(token: string): void {
    const { isHole } = level;
    if (isHole && token !== '}') return;
    level = outer.pop() ?? level;
    if (!isHole) return;
    level.open--;
    skipTemplateText();
  }

  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [token, skipped, separator] = match;
    const floor = outer.at(-1)?.open ?? 0;
    if (skipped !== undefined) continue;
    if (separator !== undefined) level.open = level.base;
    else if (token === ';') level.open = level.base = floor;
    else if (token === '</' || token === '/>')
      level.open = level.base = Math.max(level.base - 1, floor);
    else if ('([{'.includes(token)) enter(false);
    else if (')]}'.includes(token)) leave(token);
    else {
      level.open++;
      if (token === '<') level.base++;
      if (token === '`') skipTemplateText();
    }
    if (level.open > MOST_OPEN || outer.length > LIMITS.codeNesting) return match.index;
  }
  return undefined;
}

function mayNestDeeply(text: string): boolean {
  let count = 0;
  MAY_NEST.lastIndex = 0;
  while (text.length > MOST_OPEN && count <= MOST_OPEN && MAY_NEST.test(text)) count++;
  return count > MOST_OPEN;
}
