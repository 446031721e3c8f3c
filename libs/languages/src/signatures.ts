import { codeOnly } from './declarations';
import type { Node } from './node';

/** The function that a declaration is, or holds. */
export function functionOf(declared: Node): Node | undefined {
  const value = declared.kind === 'assign' && declared.type === '' ? declared.values[0] : declared;
  return value?.kind === 'function' ? value : undefined;
}

/** The types of a function's parameters and results. Their names are no concern of a caller. */
export function signatureOf(declared: Node): string | undefined {
  const node = functionOf(declared);
  if (!node) return undefined;
  const parameters = parametersOf(node);
  const types = parameters.map(
    ({ type, rest, optional }) =>
      `${rest && !node.file.isGo ? '...' : ''}${type || 'any'}${optional && !rest ? '?' : ''}`,
  );
  return `(${types.join(', ')}) ${resultsOf(node)}`.replace(/\s+/g, ' ').trim();
}

export function resultsOf(node: Node): string {
  const { file, last, type } = node;
  return file.isGo ? file.text.slice(endOfParameters(node), last?.start).trim() : type;
}

/** Go's results are parameters to the parser, so the list ends at its closing bracket. */
function endOfParameters({ file, start, end }: Node): number {
  const text = codeOnly(file);
  let [depth, at] = [0, start];
  for (; at < end; at++) {
    if ('(['.includes(text.charAt(at))) depth++;
    else if (')]'.includes(text.charAt(at)) && --depth === 0 && text[at] === ')') break;
  }
  return at + 1;
}

export function parametersOf(node: Node): { type: string; rest: boolean; optional: boolean }[] {
  const { isGo } = node.file;
  const end = isGo ? endOfParameters(node) : node.end;
  return node.childrenOf('parameter').flatMap(({ start, type, text, children }) => {
    if (start >= end || /^this\b/.test(text)) return [];
    const rest = (isGo ? type : text).startsWith('...');
    const hasDefault = children.filter(({ kind }) => kind !== 'decorator').length > 1;
    const optional =
      rest || (!isGo && (hasDefault || /^[\w$]+\s*\?/.test(text) || /\bvoid\b/.test(type)));
    return Array.from({ length: isGo ? Math.max(1, children.length) : 1 }, () => ({
      type,
      rest,
      optional,
    }));
  });
}
