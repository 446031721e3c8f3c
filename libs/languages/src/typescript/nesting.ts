import { LIMITS } from '#core';

/** The native parser recurses without a limit, and a full stack ends the process. It takes over 3,000 levels of anything. */
const MOST_OPEN = 3000;

const TOKEN = new RegExp(
  [
    String.raw`//.*|/\*[^]*?(?:\*/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`,
    // A line that ends one statement, and starts the next without a semicolon.
    String.raw`(?<=[\w)\]}'"\`])\r?\n[ \t]*(?=[a-zA-Z_$])(?!(?:else|if|for|while|with|do)\b)`,
    String.raw`\b(?:new|typeof|void|await|delete|yield|keyof|readonly|extends|as|in|instanceof|satisfies|if|for|while|with|do)\b`,
    String.raw`[;}]\s*else\b|</|/>|=>|=(?!["{])|[-()[\]{}<,;!~+*/%&|^?:.\`]`,
  ].join('|'),
  'g',
);
const OPENERS =
  /\b(?:new|typeof|void|await|delete|yield|keyof|readonly|extends|as|in|instanceof|satisfies|do)\b|[-([{<!~+*/%&|^?:.=`]/g;

/**
 * Where the text may nest too deeply to give to the parser. It counts the open brackets and tags, and
 * the operators since the last comma or statement in each.
 */
export function tooDeepAt(text: string): number | undefined {
  if (!hasMoreThan(MOST_OPEN, OPENERS, text)) return undefined;
  const outer: { base: number; open: number }[] = [];
  let [base, open] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const first = token.charAt(0);
    if (token === '</' || token === '/>') open = base = Math.max(base - 2, outer.at(-1)?.open ?? 0);
    else if (token === '<') [base, open] = [base + 1, open + 1];
    else if ('([{'.includes(first)) {
      outer.push({ base, open: ++open });
      base = open;
    } else if (')]}'.includes(first)) ({ base, open } = outer.pop() ?? { base, open });
    else if (token === ';') open = base = outer.at(-1)?.open ?? 0;
    else if (',\r\n'.includes(first)) open = base;
    else if (!/^(["']|\/[/*])/.test(token)) open++;
    if (open > MOST_OPEN || outer.length > LIMITS.codeNesting) return index;
  }
  return undefined;
}

function hasMoreThan(most: number, pattern: RegExp, text: string): boolean {
  if (text.length <= most) return false;
  let count = 0;
  pattern.lastIndex = 0;
  while (count <= most && pattern.test(text)) count++;
  return count > most;
}
