import type { Code, Node } from '#readers/code';
import type { TestCase } from './test-case';

const ASSERTING_NAME =
  /^_*(assert|expect|should|verify|check|ensure|require(?=[A-Z])|must|validate(?=[A-Z])|fail)|^(to[A-Z]\w*Snapshot|throws|rejects|doesNotThrow|doesNotReject)$|^((get|find)(All)?By[A-Z]|waitFor)/i;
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
export function assertionsOf(code: Code, { body }: TestCase): Node[] {
  return body ? assertionsIn(code, body, new Set([body]), HELPER_DEPTH) : [];
}

function assertionsIn(code: Code, body: Node, seen: Set<Node>, depth: number): Node[] {
  function throughHelper(callee: Node | undefined): boolean {
    const declared = callee && code.valueOf(callee);
    const helpers =
      declared?.kind === 'function' ? [declared] : code.functionsNamed(callee?.name ?? '');
    return helpers.some((helper) => {
      if (depth === 0 || seen.has(helper)) return false;
      return assertionsIn(code, helper, new Set(seen).add(helper), depth - 1).length > 0;
    });
  }
  const asserts = body.file.isGo ? assertsInGo : assertsInScript;
  const calls = body
    .all('call')
    .filter((call) => asserts(code, call, body) || throughHelper(call.first));
  // Chai's `value.should.be.true` is no call.
  const shoulds = body.all('member').filter(({ name }) => name === 'should');
  return [...calls, ...body.all('throw'), ...shoulds];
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

function assertsInGo(code: Code, call: Node): boolean {
  const isHandle = (node: Node | undefined): boolean =>
    node?.name === 'T' ||
    (node?.kind === 'name' && /^\*?(\w+\.)?(T|F|B|TB)$/.test(code.typeOf(node)));
  if (isHandle(call.receiver)) {
    const runsUnseen = /^(Run|Fuzz)$/.test(call.name) && call.last?.kind !== 'function';
    return GO_FAILURE.test(call.name) || runsUnseen || call.name === 'Fuzz';
  }
  if (call.args.some(isHandle) || /^(panic|EXPECT|Expect|Eventually|Must\w*)$/.test(call.name))
    return true;
  // A testify suite has the assertions as its own methods.
  let outermost = call.scope;
  while (outermost.closest('function')) outermost = outermost.scope;
  const suite = outermost.type === '' ? undefined : outermost.first?.first?.name;
  if (suite !== undefined && call.receiver?.name === suite) return !GO_HOUSEKEEPING.test(call.name);
  return /\b(assert|require|is|gomega)[#.]|\.(Require|Assert)\(\)\./.test(
    `${code.callee(call)} ${call.path}`,
  );
}
