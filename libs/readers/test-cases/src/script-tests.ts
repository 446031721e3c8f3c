import { HOLE, type CodeFile, type Node } from '#languages';
import { type Code } from '#analysis';
import { isUnconditional, type TestCase } from './test-case';
import { nameFrom } from './test-names';

const RUNNERS = /^(@jest\/globals|vitest|test|bun:test|mocha|ava|@playwright\/test)#/;
const HEAD = /^([xf]?)(describe|it|test)$|^(x?)(suite|context|specify)$/;
const MODIFIER =
  /^(only|skip|todo|fixme|failing|fails|concurrent|sequential|serial|parallel|shuffle|describe|(each|for|skipIf|runIf)\(\))$/;
const PLACEHOLDER = /%[psdifjoOc#$]|\$[\w#][\w.]*/g;

/** The tests of Jest, Vitest, node:test, and the runners that are written like them. */
export function scriptTests(code: Code, file: CodeFile): TestCase[] {
  const cases: TestCase[] = [];
  const open: TestCase[] = [];
  for (const call of file.all('call')) {
    while (open.length > 0 && !open.at(-1)?.node.contains(call)) open.pop();
    const found = toCase(code, call, open.at(-1));
    if (!found) continue;
    cases.push(found);
    open.push(found);
  }
  return cases;
}

function toCase(code: Code, call: Node, parent: TestCase | undefined): TestCase | undefined {
  // In `test.each(rows)(name, body)`, the outer call declares the test.
  if (call.parent?.first === call && /^(call|member)$/.test(call.parent.kind)) return undefined;
  const [head = '', ...modifiers] = wordsOf(code, call, parent);
  const [, prefix, word = '', otherPrefix, otherWord = ''] = HEAD.exec(head) ?? [];
  if ((word || otherWord) === '' || !modifiers.every((each) => MODIFIER.test(each)))
    return undefined;

  const [title, ...rest] = call.args;
  const body = rest.map((arg) => functionIn(code, arg)).findLast(Boolean);
  const todo = modifiers.includes('todo');
  // Playwright's `test.skip(condition, reason)` declares nothing.
  const isNamed = title?.kind === 'string' || title?.kind === 'template';
  const isDeclared = isNamed
    ? todo || rest.length > 0 || modifiers.includes('skip')
    : rest.at(-1)?.kind === 'name';
  if (!body && !isDeclared) return undefined;

  const isSet = (name: string): boolean => {
    const value = code.option(call, name);
    return modifiers.includes(name) || value?.name === 'true' || value?.kind === 'string';
  };
  const skipped = (prefix ?? otherPrefix) === 'x' || ['skip', 'todo', 'fixme'].some(isSet);
  const isTable = modifiers.some((each) => /^(each|for)\(/.test(each));
  const name = nameFrom(code, title);
  return {
    kind: /describe|suite|context/.test([head, ...modifiers].join()) ? 'suite' : 'test',
    name: isTable ? name.replace(PLACEHOLDER, () => HOLE) : name,
    node: call,
    body,
    style: 'script',
    parent,
    // `if (onWindows) test.skip(…)` depends on the machine.
    skip: skipped ? (call.within('if') ? undefined : call) : skipInside(body),
    todo,
    focus: prefix === 'f' || isSet('only') ? call : undefined,
    inverted: ['failing', 'fails'].some(isSet),
    table: tableOf(code, call, isTable),
  };
}

/** `it.skip.each(rows)` gives it, skip and each(). A local function called `test` gives nothing. */
function wordsOf(code: Code, call: Node, parent: TestCase | undefined): string[] {
  let head = call.first;
  while (head?.first && head.kind !== 'name') head = head.first;
  if (head?.kind !== 'name') return [];
  const [, ...rest] = call.first?.path.split('.') ?? [];
  const origin = code.origin(head);
  if (RUNNERS.test(origin)) {
    const words = [...origin.replace(RUNNERS, '').split('.').filter(Boolean), ...rest];
    // A default import, and `test.extend(…)`, are `test` itself.
    const plain = words.filter((word) => word !== 'extend()');
    return HEAD.test(plain[0] ?? '') || !origin.endsWith('#') ? plain : ['test', ...plain];
  }
  const declaration = code.bindingOf(head)?.declaration;
  // The subtests of node:test.
  if (declaration?.kind === 'parameter' && declaration.parent === parent?.body)
    return rest.join() === 'test' ? rest : [];
  const isOwn = declaration?.file === call.file;
  return isOwn || !/^[\w$]+(\.|$)/.test(call.first?.path ?? '') ? [] : [head.name, ...rest];
}

/** Looks through a wrapper such as Angular's `fakeAsync`. */
function functionIn(code: Code, argument: Node): Node | undefined {
  const value = code.valueOf(argument);
  if (value.kind === 'function') return value;
  return argument.kind === 'call' ? argument.all('function')[0] : undefined;
}

/** Mocha's `this.skip()`, and the same on the context that node:test and Vitest pass in. */
function skipInside(body: Node | undefined): Node | undefined {
  const context = body?.childrenOf('parameter')[0]?.first?.name;
  return body?.last?.childrenOf('call').find((call) => {
    const onContext = [context, 'this'].includes(call.receiver?.name ?? '.');
    const hasCondition = call.args.some(({ kind }) => kind !== 'string');
    return call.name === 'skip' && onContext && !hasCondition && isUnconditional(call, body);
  });
}

function tableOf(code: Code, call: Node, isTable: boolean): Node | undefined {
  const rows = isTable ? call.first?.args[0] : call.within('loop')?.children[1];
  return rows && code.valueOf(rows);
}
