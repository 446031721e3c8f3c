import type { Code } from '#analysis';
import type { CodeFile, Node } from '#languages';
import { isUnconditional, type TestCase } from './test-case';
import { nameFrom } from './test-names';

/** As the go command has it, `Testify` is no test. */
const TEST_NAME = /^(Test|Fuzz)(?!Main$)(?!\p{Ll})/u;

/** Test functions, the methods of testify suites, and the subtests of both. */
export function goTests(code: Code, file: CodeFile): TestCase[] {
  return file.root.childrenOf('function').flatMap((node) => {
    const takesT = node.childrenOf('parameter').some(({ type }) => /^\*(\w+\.)?[TF]$/.test(type));
    if (!TEST_NAME.test(node.name) || !(takesT || node.is('method'))) return [];
    const top: TestCase = {
      kind: 'test',
      style: 'go',
      name: node.name,
      node,
      body: node,
      parent: undefined,
    };
    const cases = [top];
    for (const call of node.all('call').filter((each) => isSubtest(each, node))) {
      const parent = cases.findLast((outer) => outer.node.contains(call)) ?? top;
      const name = nameFrom(code, call.args[0]);
      const body = call.last?.kind === 'function' ? call.last : undefined;
      cases.push({ kind: 'test', style: 'go', name, node: call, body, parent, table: node });
    }
    for (const test of cases) test.skip = skipIn(test.body);
    return cases;
  });
}

function isSubtest(call: Node, test: Node): boolean {
  if (call.name !== 'Run' || call.args.length !== 2) return false;
  const receiver = call.receiver?.name;
  return test
    .all('parameter')
    .some(
      (parameter) =>
        parameter.first?.name === receiver &&
        (/^\*(\w+\.)?T$/.test(parameter.type) || parameter.is('receiver')),
    );
}

function skipIn(body: Node | undefined): Node | undefined {
  return body?.last
    ?.childrenOf('call')
    .find(
      (call) =>
        /^\w+(\.T\(\))?\.Skip(f|Now)?\(\)$/.test(call.path) &&
        isOnTest(call) &&
        isUnconditional(call, body),
    );
}

/** A reader or a query may have a `Skip` too. */
function isOnTest({ receiver, scope }: Node): boolean {
  return (
    receiver?.name === 'T' ||
    scope.childrenOf('parameter').some(({ first }) => first?.name === receiver?.name)
  );
}
