import type { Code } from '#analysis';
import type { Node } from '#languages';
import type { TestCase } from './test-case';

const ASSERTING_NAME =
  /^_*(assert|expect|should|verify|check|ensure|must|fail)(?![a-z])|^(to[A-Z]\w*Snapshot|throws|rejects)$|^((get|find)(All)?By[A-Z]|waitFor)/;
const ASSERTING_MODULE = /^(assert(\/strict)?|chai|expect|uvu\/assert|tsd|expect-type)#/;
const GO_FAILURE = /^(Error|Errorf|Fatal|Fatalf|Fail|FailNow)$/;
/** What the test's own handle does without judging anything. */
const GO_HOUSEKEEPING =
  /^(Logf?|Helper|Parallel|Cleanup|Setenv|Chdir|TempDir|Name|Context|Deadline|Skip(f|Now)?|Run|Add|Fuzz)$/;
const SCRIPT_HOUSEKEEPING = /^(diagnostic|log|skip|todo|test|after|before|timeout|teardown)$/;
const HELPER_DEPTH = 4;

/**
 * The calls and throws by which a test can fail on purpose. A call to a helper counts if the helper
 * asserts, or cannot be read and is handed the means to.
 */
export function assertionsOf(code: Code, { body, style }: TestCase): Node[] {
  return body ? assertionsIn(code, style, body, new Set([body]), HELPER_DEPTH) : [];
}

function assertionsIn(
  code: Code,
  style: TestCase['style'],
  body: Node,
  seen: Set<Node>,
  depth: number,
): Node[] {
  function throughHelper(callee: Node | undefined): boolean {
    const declared = callee && code.valueOf(callee);
    const helpers =
      declared?.kind === 'function' ? [declared] : code.functionsNamed(callee?.name ?? '');
    return helpers.some((helper) => {
      if (seen.has(helper)) return false;
      return (
        depth === 0 ||
        assertionsIn(code, style, helper, new Set(seen).add(helper), depth - 1).length > 0
      );
    });
  }
  const asserts = style === 'go' ? assertsInGo : assertsInScript;
  const calls = body
    .all('call')
    .filter((call) => asserts(code, call, body) || throughHelper(call.first));
  // Chai's `value.should.be.true` is no call.
  const shoulds = body.all('member').filter(({ name }) => name === 'should');
  return [
    ...calls,
    ...body.all('throw'),
    ...shoulds,
    ...(style === 'go' ? otherChecksInGo(code, body) : []),
  ];
}

function assertsInScript(code: Code, call: Node, body: Node): boolean {
  if (ASSERTING_NAME.test(call.name) || ASSERTING_MODULE.test(code.callee(call))) return true;
  if (/^(assert|expect|cy)\./.test(call.path)) return true;
  // AVA's and tap's `t.is(…)`, `done(error)`, and either one handed to a helper.
  const handle = body.childrenOf('parameter')[0]?.first?.name ?? '';
  if (!/^(t|done)$/.test(handle)) return false;
  const isUsed = call.path.startsWith(`${handle}.`) && !SCRIPT_HOUSEKEEPING.test(call.name);
  return isUsed || call.name === handle || call.args.some(({ name }) => name === handle);
}

function isHandle(code: Code, node: Node | undefined): boolean {
  return (
    node?.name === 'T' || (node !== undefined && /^\*?(\w+\.)?(T|F|B|TB)$/.test(code.typeOf(node)))
  );
}

/** The handle that is kept in a struct, and `var _ Store = x`, which the compiler checks. */
function otherChecksInGo(code: Code, body: Node): Node[] {
  return [
    ...body.all('property').filter(({ last }) => isHandle(code, last)),
    ...body
      .all('assign')
      .filter(({ name, first, type }) => name === 'var' && first?.name === '_' && type !== ''),
  ];
}

function assertsInGo(code: Code, call: Node): boolean {
  if (isHandle(code, call.receiver)) {
    const runsUnseen = /^(Run|Fuzz)$/.test(call.name) && call.last?.kind !== 'function';
    return GO_FAILURE.test(call.name) || runsUnseen || call.name === 'Fuzz';
  }
  // A helper that can be read is judged by what it does.
  const isUnread = call.first?.kind !== 'name' || code.valueOf(call.first).kind !== 'function';
  const isHandedOn = isUnread && call.args.some((arg) => isHandle(code, arg));
  if (isHandedOn || /^(panic|EXPECT|Expect|Eventually|Must\w*)$/.test(call.name)) return true;
  // A testify suite has the assertions as its own methods.
  let outermost = call.scope;
  while (outermost.closest('function')) outermost = outermost.scope;
  const suite = outermost.type === '' ? undefined : outermost.first?.first?.name;
  if (suite !== undefined && call.receiver?.name === suite) return !GO_HOUSEKEEPING.test(call.name);
  return /\b(assert|require|is|gomega)[#.]|\.(Require|Assert)\(\)\./.test(
    `${code.callee(call)} ${call.path}`,
  );
}
