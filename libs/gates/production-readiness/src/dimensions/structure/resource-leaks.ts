import { defineRule } from '#core';
import { assignmentOf, isStatement, type Node } from '#languages';
import { flag, goFunc, inEachLanguage, tsFile } from '#rules';
import { CODE, type Dimension } from '../../dimension';

/** What opens a resource, the call that frees it, and what it is. */
const RESOURCES: [opens: RegExp, frees: RegExp, what: string][] = [
  [
    /^net\/http#(Get|Post|PostForm|(Default)?Client\.(Do|Get|Post|PostForm))$/,
    /^Close$/,
    'response body',
  ],
  [/^(database\/sql|.*\/(sqlx|pgx|pgxpool))#.*\.Queryx?(Context)?$/, /^Close$/, 'set of rows'],
  [/^(database\/sql|.*\/(sqlx|pgx|pgxpool))#.*\.Begin(Tx|x|Txx)?$/, /^Rollback$/, 'transaction'],
  [
    /^os#(Open|Create|OpenFile)$|^fs(\/promises#|#promises\.)open$/,
    /^[cC]lose$|^create\w+Stream$/,
    'file',
  ],
  [/^(pg#Pool(\(\))?\.connect|mysql2.*\.getConnection)$/, /^(release|end|destroy)$/, 'connection'],
];

/** These use a resource without taking it over. */
const ONLY_READS = /^(ReadAll|NewDecoder|NewScanner|NewReader|Copy|Fprint\w*|Errorf|Printf)$/;

function isFreed(variable: Node, frees: RegExp): boolean {
  return variable.scope.all('name').some((use) => {
    if (use.name !== variable.name || use.start <= variable.start) return false;
    const top = use.parent?.name === 'Body' ? use.parent : use;
    const { parent } = top;
    if (parent?.kind === 'member') return frees.test(parent.name);
    // Whoever is handed it, or is returned it, may free it.
    return parent?.kind === 'call' ? !ONLY_READS.test(parent.name) : parent?.kind !== 'binary';
  });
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
        for (const [opens, frees, what] of RESOURCES) {
          for (const call of code.callsTo(opens)) {
            const assignment = assignmentOf(call);
            const variable = assignment?.first;
            if (variable?.kind !== 'name' || (assignment?.name === '=' && variable.name !== '_'))
              continue;
            if (variable.name === '_' || !isFreed(variable, frees))
              yield flag(
                call,
                `This ${what} is never ${what === 'transaction' ? 'rolled back' : 'freed'}.`,
              );
          }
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
      needs: ['code'],
      check: ({ code }) => [
        ...code
          .callsTo(/^context#With(Cancel|Timeout|Deadline)$/)
          .filter((call) => assignmentOf(call)?.targets[1]?.name === '_')
          .map((call) => flag(call, 'The cancel function is dropped.')),
        ...code
          .callsTo(/^(window\.)?setInterval$/)
          .filter((call) => isStatement(call) && call.closest('function'))
          .map((call) => flag(call, 'This interval can never be cleared.')),
      ],
    }),
  ],
};
