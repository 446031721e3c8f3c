import { defineRule, type Violation } from '#core';
import { conditionsAt, type Code } from '#analysis';
import { isStatement, nameOfFunction, type CodeFile, type Node } from '#languages';
import { COMMAND_LIBRARIES, CONNECTS, EXITS, PANICS, TEST_LIBRARIES } from '#models';
import { flag, goFunc, inEachLanguage, INFERRED, OPTIONAL, shownSteps } from '#rules';
import type { ReadinessRule } from '../../readiness-facts';
import { clientCauses, type ClientCause } from './client-causes';

const START_UP = { ...INFERRED, severity: 'medium' } as const;

export const panicOutsideMain: ReadinessRule = defineRule({
  id: 'readiness/panic-outside-main',
  severity: 'critical',
  standing: 'house',
  traits: { vetoes: true },
  summary: 'Go code outside package main panics, or ends the process.',
  why: 'The caller cannot handle the failure, and work in flight is lost.',
  remedy: 'Return an error, and let main decide whether to stop.',
  blocks:
    "When a client's input can cause it, unless the handler reports all its errors by panic. " +
    'Otherwise it is a house rule, since Go programs may panic on their own ' +
    'bugs. Must… helpers, re-panics, impossible cases, init code and test harnesses are not reported.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('Save(err error)', 'panic(err)'),
        good: goFunc('Save(err error) error', 'return fmt.Errorf("saving: %w", err)'),
      },
      nearMiss: goFunc('cleanUp()', 'if r := recover(); r != nil {\n  rollBack()\n  panic(r)\n}'),
    }),
  needs: ['allRoutes', 'code', 'routes', 'wide'],
  *check(facts): Iterable<Violation> {
    const { code, routes } = facts;
    const causeOf = clientCauses(facts);
    const handlers = new Set(routes.flatMap(({ handler }) => handler ?? []));
    const found = [...code.callsTo(EXITS), ...code.callsTo(PANICS)].flatMap(
      (call) => judge(code, call, handlers, causeOf) ?? [],
    );
    // Panicking is a habit of a whole project, so it is said once. Each exit in a request stops every user.
    const listed = found.filter(({ standing }) => standing === undefined);
    const first = listed.find(({ serves }) => serves) ?? listed[0];
    for (const each of found) {
      const { call, says, serves, ...weight } = each;
      const isRepeat =
        each !== first && each.standing !== 'fault' && !(serves && EXITS.test(code.callee(call)));
      const message = `${call.first?.path ?? 'panic'} is called in package ${call.file.packageName}${says}.`;
      yield flag(call, message, { ...weight, ...(isRepeat && OPTIONAL) });
    }
  },
});

interface Judged extends Pick<Violation, 'severity' | 'confidence' | 'standing' | 'flow'> {
  call: Node;
  says: string;
  serves?: boolean;
}

function judge(
  code: Code,
  call: Node,
  handlers: ReadonlySet<Node>,
  causeOf: (call: Node) => ClientCause | undefined,
): Judged | undefined {
  const { file } = call;
  if (!file.semantics.errorValues || file.packageName === 'main' || isHarness(file))
    return undefined;
  const fn = file.all('function').find((each) => each.contains(call));
  if (isIdiom(call, fn)) return undefined;
  const cause = causeOf(call);
  // A panic with a value of the project's own is how some frameworks are told to refuse a request.
  const isHabit = PANICS.test(code.callee(call)) && reportsByPanic(code, call);
  if (cause && !isHabit && !isRefusal(code, call)) {
    const flow = cause.flow?.source && shownSteps(cause.flow.steps, cause.flow.source, call);
    return { call, says: ", and a client's input can cause it", standing: 'fault', flow };
  }
  if (isImpossible(call)) return undefined;
  if (!fn || fn.name === 'init' || (fn.parent?.kind === 'call' && fn.parent.first === fn)) {
    // Whatever imports the package, its tests included, then needs that database.
    const connects = fn?.all('call').some((each) => CONNECTS.test(code.callee(each)));
    return connects
      ? { call, says: ', which connects to a database as it is imported', ...START_UP }
      : undefined;
  }
  if (servesRequests(code, call, handlers))
    return {
      call,
      says: ', while it serves a request',
      serves: true,
      ...((isHabit || isAssertion(call)) && OPTIONAL),
    };
  if (looksLikeStartUp(fn))
    return { call, says: ', in what looks like start-up code', ...START_UP, ...OPTIONAL };
  return {
    call,
    says: '',
    ...(handlers.size > 0 && (isAssertion(call) || runsOnlyFromMain(code, fn)) && OPTIONAL),
  };
}

function isRefusal(code: Code, { name, args: [argument] }: Node): boolean {
  return name === 'panic' && argument !== undefined && code.classOf(argument) !== undefined;
}

/** Its function hands errors to a helper that only panics with them, or its router is given a handler for panics. */
function reportsByPanic(code: Code, { scope, file }: Node): boolean {
  const passesOn = (helper: Node): boolean =>
    helper !== scope &&
    helper.childrenOf('parameter').some(({ type }) => type === 'error') &&
    helper.all('call').some((call) => PANICS.test(code.callee(call)));
  return (
    scope.all('call').some((call) => isStatement(call) && code.calleesOf(call).some(passesOn)) ||
    file
      .all('assign')
      .some(({ first }) => first?.kind === 'member' && first.name === 'PanicHandler')
  );
}

/** A message with no error behind it tells of a bug. An exit with 0 is meant. */
function isAssertion(call: Node): boolean {
  const [argument] = call.args;
  if (call.name !== 'panic') return argument?.text === '0';
  const isBuilt = argument?.name === '+' || argument?.name === 'Sprintf';
  const followsFailure = conditionsAt(call).some(
    ({ test, holds }) => holds && test.name === '!=' && test.last?.name === 'nil',
  );
  return argument?.kind === 'string' || (isBuilt && !followsFailure && !call.calls(/^Error$/));
}

const importsAny = ({ imports }: CodeFile, modules: RegExp): boolean =>
  imports.some(({ module }) => modules.test(module));

function isHarness(file: CodeFile): boolean {
  // As with httptest, such a name means a package that helps tests.
  const folder =
    /(?<!la|con|at|back|speed|pro)test(s|ing)?[/_-]|(^|\/)(stubs|fakes?|e2e|acceptance|harness)[/_-]/;
  return folder.test(file.path) || importsAny(file, TEST_LIBRARIES);
}

/** What Go's own library does: `Must…`, a logger's `Fatal`, and passing a panic on. */
function isIdiom(call: Node, fn: Node | undefined): boolean {
  return (
    call.mentions(/^ErrAbortHandler$/) ||
    (fn !== undefined &&
      (fn.calls(/^recover$/) ||
        /^(must|fatal|panic|assert)|Or(Die|Panic|Exit)$/i.test(fn.name) ||
        /^\*?must/i.test(fn.type)))
  );
}

/** A case that its author says cannot happen, the default of a switch, or a stub. */
function isImpossible(call: Node): boolean {
  const { parent } = call;
  const says = /unreachable|impossible|(should|must|can) ?(not|never|n't)|\bbug\b|implement/i;
  const isDefault = parent?.kind === 'block' && parent.name === 'default';
  const followsSwitch = parent?.last === call && parent.children.at(-2)?.kind === 'switch';
  return isDefault || followsSwitch || call.all('string').some(({ name }) => says.test(name));
}

function looksLikeStartUp({ name, file }: Node): boolean {
  return (
    /^(new|init|setup|load|start|connect|register|run$|execute$)|Exit$/i.test(name) ||
    /(^|\/)(cmd|cli|bootstrap|config)\//.test(file.path) ||
    importsAny(file, COMMAND_LIBRARIES)
  );
}

const MOST_CALLERS = 200;

/** The functions that can lead to a node, its own included. */
function functionsAbove(code: Code, node: Node): Set<Node> {
  const found = new Set<Node>();
  const add = ({ scope }: Node): void => {
    if (scope.kind === 'function' && found.size < MOST_CALLERS) found.add(scope);
  };
  add(node);
  for (const fn of found)
    for (const use of nameOfFunction(fn) === '' ? [fn] : code.referencesTo(fn)) add(use);
  return found;
}

function servesRequests(code: Code, call: Node, handlers: ReadonlySet<Node>): boolean {
  const takesRequest = (fn: Node): boolean =>
    fn
      .childrenOf('parameter')
      .some(({ type }) => /^\*?(http\.Request|gin\.Context|echo\.Context|fiber\.Ctx)$/.test(type));
  return [...functionsAbove(code, call)].some((fn) => handlers.has(fn) || takesRequest(fn));
}

/** In a service, what main calls and no handler does is part of starting or stopping. */
function runsOnlyFromMain(code: Code, fn: Node): boolean {
  const above = [...functionsAbove(code, fn.last ?? fn)];
  return above.some((each) => each.file.packageName === 'main' || looksLikeStartUp(each));
}
