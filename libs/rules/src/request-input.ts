import { anyOf, anyWord } from '#core';
import { unwrapped, type Node } from '#languages';
import { type Binding, type Code } from '#analysis';

const SOURCE = new RegExp(
  [
    /(^|\.)(req|request|ctx|c|context)\.(query|params?|body|headers?|cookies|json|valid|url)\b/,
    /\bsearchParams\.get\(/,
    /(^|\.)(r|req|request|Request(\(\))?)\.(URL\.(Query|Path)|FormValue|PostFormValue|PathValue|Form|Header\.Get)\b/,
    /^(c|ctx)\.(Query|DefaultQuery|QueryParam|Params?|PostForm|FormValue|GetHeader|Get)\(/,
    /^(chi\.URLParam|mux\.Vars)\(/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

const CONVERSION = anyWord(`Number parseInt parseFloat Boolean Atoi Itoa
  Parse(Int|Uint|Float|Bool) Format(Int|Uint|Float|Bool) len floor ceil round min max Repeat
  repeat toISOString getTime Unix`);
/** What comes out of these can only be a number, or is quoted. */
const HARMLESS = anyOf(
  [new RegExp(`^${CONVERSION}$`), /quote|escape|saniti[sz]e|placeholder|Int\d*$/],
  'i',
);

export function isHarmless({ kind, name }: Node): boolean {
  if (kind === 'unary') return /^([-+!~]|typeof)$/.test(name);
  return kind === 'call' && HARMLESS.test(name);
}

/** The call whose result has taken a variable's place before this use, as in `id = escape(id)`. */
export function replacementOf({ writes }: Binding, use: Node): Node | undefined {
  const write = writes.findLast(({ end }) => end <= use.start);
  const alwaysRuns = write?.name === '=' && write.parent?.contains(use);
  const value = alwaysRuns && write.last ? unwrapped(write.last) : undefined;
  return value && (value.kind === 'call' || isHarmless(value)) ? value : undefined;
}

/** As in `ids.map(() => '?')`, which makes one placeholder for each value. */
function keepsOnlyTheCount({ kind, name, args: [callback] }: Node): boolean {
  if (kind !== 'call' || name !== 'map' || callback?.kind !== 'function') return false;
  const item = callback.childrenOf('parameter')[0]?.first;
  if (item && item.kind !== 'name') return false;
  return !callback.last?.all('name').some((used) => used.name === item?.name);
}

/** Whether text that the client sent flows into the expression, within one function. */
export function isRequestInput(code: Code, start: Node, depth = 0): boolean {
  const node = unwrapped(start);
  if (depth > 8 || isHarmless(node) || keepsOnlyTheCount(node)) return false;
  // `c.Get` is a header in Fiber, and what middleware stored in gin and echo.
  if (SOURCE.test(node.path) && !/\.map\(\)/.test(node.path))
    return !/^(c|ctx)\.Get\(/.test(node.path) || code.origin(node).includes('fiber');
  const flows = (inner: Node | undefined): boolean =>
    inner !== undefined && isRequestInput(code, inner, depth + 1);
  if (node.kind === 'name') {
    const binding = code.bindingOf(node);
    const replacement = binding && replacementOf(binding, node);
    if (replacement) return flows(replacement);
    const decorator = binding?.declaration
      .childrenOf('decorator')
      .find(({ name }) => /^(Query|Param|Body|Headers)$/.test(name));
    if (decorator) return !/Pipe/.test(decorator.text);
    const [key] = binding?.keys ?? [];
    return (
      flows(binding?.value) ||
      (key !== undefined && SOURCE.test(`${binding?.value?.path ?? ''}.${key}`))
    );
  }
  if (node.kind === 'choice') return node.args.some(flows);
  if (node.kind === 'call')
    return (
      flows(node.receiver) ||
      (/^(String|Sprintf|To(Lower|Upper)|Trim\w*|decodeURIComponent)$/.test(node.name) &&
        node.args.some(flows))
    );
  if (node.kind === 'member' || node.kind === 'index') return flows(node.first);
  return (node.kind === 'template' || node.kind === 'binary') && node.children.some(flows);
}

/** Whether an `if` or `switch` in the same function looks at the variable before it is used. */
export function isCheckedBefore(node: Node): boolean {
  const { scope, path } = node;
  if (path === '') return false;
  const guards = [...scope.all('if'), ...scope.all('switch')].filter(
    ({ start }) => start < node.start,
  );
  return guards.some((guard) => {
    const tests = guard.children.filter(
      ({ kind }) => kind !== 'block' && kind !== 'if' && kind !== 'return' && kind !== 'throw',
    );
    // A test for emptiness says nothing about the content.
    return tests.some(
      (test) =>
        (guard.kind === 'switch' || test.all('call').length + test.all('index').length > 0) &&
        [...test.all('name'), ...test.all('member')].some((each) => each.path === path),
    );
  });
}
