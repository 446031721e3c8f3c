import { conditionsAt, type Code } from '#analysis';
import { defineRule } from '#core';
import { assignmentOf, isStatement, type Node } from '#languages';
import { QUERIES_IN_TRANSACTION, READS_TO_END, RESOURCES } from '#models';
import { flag, goFunc, inEachLanguage, OPTIONAL, tsFile } from '#rules';
import { CODE, type Dimension } from '../../dimension';
import { functionsAround, runsPerRequest } from '../request-time';
import { runsOnce } from '../runs-once';
import { leaksOf } from './open-resources';

/** Such as the listener in `socket.on('connection', …)`. */
const isListener = ({ parent }: Node): boolean => parent?.kind === 'call' && parent.name === 'on';

/** Rows that are read to their end close themselves, and the end of their transaction closes the rest. */
function closesItself(code: Code, call: Node): boolean {
  const { scope, end } = call;
  const later = scope.all('call').filter(({ start }) => start > end);
  const loops = [
    ...scope.all('loop').filter(({ start }) => start > end),
    ...later.flatMap((each) => code.calleesOf(each).flatMap((fn) => fn.all('loop'))),
  ];
  return (
    QUERIES_IN_TRANSACTION.test(code.callee(call)) &&
    loops.some(({ first }) => first?.name === 'Next')
  );
}

/** A response whose body is always read to its end gives its connection back. */
function isDrained(code: Code, call: Node): boolean {
  const response = assignmentOf(call)?.first?.name;
  return call.scope
    .all('call')
    .some(
      (read) =>
        read.start > call.end &&
        READS_TO_END.test(code.callee(read)) &&
        read.args.at(-1)?.path === `${response}.Body` &&
        (['if', 'switch'] as const).every((kind) => read.within(kind)?.contains(call) ?? true) &&
        !call.scope
          .all('return')
          .some(
            (exit) =>
              exit.start > call.end &&
              exit.end < read.start &&
              conditionsAt(exit).some(({ test }) => test.mentions(/^Status(Code)?$/)),
          ),
    );
}

/** A deadline frees the context in the end, and a comment on the line shows that its author knows. */
function isMeantToExpire({ name, file, end }: Node): boolean {
  const { line } = file.locate(end);
  return (
    name !== 'WithCancel' &&
    file.all('comment').some(({ start }) => file.locate(start).line === line)
  );
}

export const resourceLeaks: Dimension = {
  number: 42,
  title: 'Resource leaks',
  category: 'structure',
  applies: CODE,
  evidence: ({ code }) => [
    [
      'Resources are freed on every path',
      code.all('defer').find((node) => node.calls(/^(Close|Rollback)$/)) ??
        code.named('call', /^(release|clearInterval)$/)[0],
    ],
  ],
  rules: [
    defineRule({
      id: 'readiness/unclosed-resource',
      severity: 'high',
      confidence: 'inferred',
      summary: 'A response, file, connection, transaction or set of rows is never freed.',
      why: 'Each call keeps a connection or a descriptor, until none is left.',
      remedy: 'Free it with defer, or in a finally block.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('ping(url string) int', 'resp, _ := http.Get(url)\nreturn resp.StatusCode'),
            good: goFunc(
              'ping(url string) int',
              'resp, _ := http.Get(url)\ndefer resp.Body.Close()\nreturn resp.StatusCode',
            ),
          },
          typescript: {
            bad: tsFile("const client = await new Pool().connect();\nawait client.query('BEGIN');"),
            good: tsFile(
              "const client = await new Pool().connect();\nawait client.query('BEGIN').finally(() => client.release());",
            ),
          },
          nearMiss: goFunc(
            'open(url string) (*http.Response, error)',
            'resp, err := http.Get(url)\nreturn resp, err',
          ),
        }),
      needs: ['code'],
      *check({ code }) {
        for (const resource of RESOURCES) {
          const message = `This ${resource.what} is never ${resource.completes ? 'rolled back' : 'freed'}.`;
          for (const call of leaksOf(code, resource))
            yield flag(
              call,
              message,
              closesItself(code, call) ||
                isDrained(code, call) ||
                (!resource.completes && runsOnce(code, call))
                ? OPTIONAL
                : {},
            );
        }
      },
    }),
    defineRule({
      id: 'readiness/leaked-timer',
      severity: 'medium',
      confidence: 'inferred',
      summary: 'A timer or a context is started in a way that nothing can stop.',
      why: 'It holds its memory, and keeps running, after its work is over.',
      remedy: 'Keep the handle, and call cancel or clearInterval.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('load(ctx context.Context)', 'ctx, _ = context.WithCancel(ctx)'),
            good: goFunc(
              'load(ctx context.Context)',
              'ctx, cancel := context.WithCancel(ctx)\ndefer cancel()',
            ),
          },
          typescript: {
            bad: tsFile('export function watch() {\n  setInterval(poll, 1000);\n}'),
            good: tsFile(
              'export function watch() {\n  const timer = setInterval(poll, 1000);\n  return () => clearInterval(timer);\n}',
            ),
          },
          nearMiss: tsFile('setInterval(poll, 1000);'),
        }),
      needs: ['code', 'routes'],
      *check(facts) {
        const { code } = facts;
        for (const call of code.callsTo(/^context#With(Cancel|Timeout|Deadline)$/))
          if (assignmentOf(call)?.targets[1]?.name === '_')
            yield flag(
              call,
              'The cancel function is dropped.',
              isMeantToExpire(call) ? OPTIONAL : {},
            );
        for (const call of code.callsTo(/^(window\.)?setInterval$/)) {
          if (!isStatement(call) || !call.closest('function')) continue;
          // One that is started once is meant to last as long as the process.
          const repeats =
            runsPerRequest(facts, call, 1) || [...functionsAround(call)].some(isListener);
          yield flag(call, 'This interval can never be cleared.', repeats ? {} : OPTIONAL);
        }
      },
    }),
  ],
};
