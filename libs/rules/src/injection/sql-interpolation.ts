import type { Code } from '#analysis';
import { defineRule } from '#core';
import { HOLE, type Node } from '#languages';
import { flag, inEachLanguage, INFERRED, OPTIONAL, type CodeRule } from '../code-rule';
import { goFunc, tsService } from '../examples/snippets';
import { requestsOf, type RequestFacts } from '../inputs/requests';
import { isSql, RUNS_SQL } from '../database';
import { builtString } from './built-strings';
import { isUnaccountedFor, pathsInto, textTracer, violationsOf, type Path } from './paths';
import { argumentsOf, targetsOf, type Target } from './sinks';

/** A hole in quotes, or after a comparison, is a value. Any other is an identifier or a clause. */
const AT_VALUE = /('[^']*|(=|<|>|\blike)\s*"?)$/i;

/** Methods that may take SQL, or a piece of it, on a receiver that could not be resolved. */
const MAY_TAKE_SQL = new RegExp(
  `${RUNS_SQL.source}|^(Where|Or|Having|Order(By)?|Joins|where|having|orderBy|literal)$`,
);
const FRAGMENT = /[\w")]\s*(=|<|>|\b(i?like|in)\b)|\b(asc|desc)\b/i;

export const sqlInterpolation: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/sql-interpolation',
  severity: 'critical',
  summary: 'A value is pasted into the text of a SQL statement.',
  why: 'Whoever controls the value can change the statement, and read or destroy any row.',
  remedy: 'Pass values as parameters. Take identifiers from a fixed list, or quote them.',
  blocks: 'Where the path from a request is proven, with no check on it. Otherwise it warns.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc(
          'find(db *sql.DB, r *http.Request)',
          `db.Query(fmt.Sprintf("SELECT id FROM orders WHERE sku = '%s'", r.FormValue("sku")))`,
        ),
        good: goFunc(
          'find(db *sql.DB, r *http.Request)',
          'db.Query("SELECT id FROM orders WHERE sku = $1", r.FormValue("sku"))',
        ),
      },
      typescript: {
        bad: tsService(
          "app.get('/orders', (req) => db.query(`SELECT id FROM orders WHERE sku = '${req.query.sku}'`));",
        ),
        good: tsService(
          "app.get('/orders', (req) => db.query('SELECT id FROM orders WHERE sku = $1', [req.query.sku]));",
        ),
      },
      nearMiss: tsService(
        "const TABLE = 'orders';\ndb.query(`SELECT id FROM ${TABLE}`);\nexport const find = (sku) => db.query(sql`SELECT id FROM orders WHERE sku = ${sku}`);",
      ),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  *check(facts) {
    const { code, wide } = facts;
    const tracer = textTracer(requestsOf(facts), 'sql');
    const known = targetsOf(wide, requestsOf(facts), 'sql');
    const guessed = unresolvedTargets(wide, known);
    const paths = [
      ...known.flatMap((target) => pathsInto(tracer, target)),
      ...guessed
        .flatMap((target) => pathsInto(tracer, target))
        .filter((path) => buildsSql(wide, path)),
    ];
    yield* violationsOf(facts, paths, 'is pasted into SQL.');
    const explained = new Set(paths.map(({ target }) => target.call));
    const own = new Set(code.files);
    for (const target of [...known, ...guessed]) {
      const { call } = target;
      if (explained.has(call) || !own.has(call.file)) continue;
      const hole = valuesIn(wide, target).find((each) => isUnaccountedFor(tracer, each));
      if (hole)
        yield flag(
          call,
          `${hole.path || 'A value'} is pasted into SQL where a parameter belongs.`,
          { ...INFERRED, ...(changesSchema(wide, call.scope) && OPTIONAL) },
        );
    }
  },
});

/** A helper that alters tables takes its arguments from migrations, and such statements take no parameters. */
function changesSchema(code: Code, fn: Node): boolean {
  return (
    fn.kind === 'function' &&
    fn
      .all('call')
      .some(
        ({ name, args }) =>
          RUNS_SQL.test(name) &&
          args.some((arg) => /^\s*alter\s+table\b/i.test(builtString(code, arg).text)),
      )
  );
}

function unresolvedTargets(code: Code, known: readonly Target[]): Target[] {
  const taken = new Set(known.map(({ call }) => call));
  return code
    .named('call', MAY_TAKE_SQL)
    .filter((call) => !taken.has(call) && !call.is('tagged') && code.calleesOf(call).length === 0)
    .flatMap((call) =>
      argumentsOf(code, call, {
        takes: RUNS_SQL.test(call.name) ? [0, 1, 2] : [0],
        keys: ['text', 'sql'],
        onlyJoined: true,
      }),
    )
    .filter(({ argument }) => argument.kind !== 'string');
}

function isSqlFor({ name }: Node, text: string): boolean {
  return isSql(text) || (!RUNS_SQL.test(name) && FRAGMENT.test(text));
}

/** Where the library is not known, the text itself must show that it is SQL. */
function buildsSql(code: Code, { steps, target }: Path): boolean {
  const joins = steps.filter(({ does }) => does === 'joined').map(({ node }) => node);
  return [target.argument, ...joins].some((node) =>
    isSqlFor(target.call, builtString(code, node).text),
  );
}

/** The holes of a statement that stand where a parameter could. */
function valuesIn(code: Code, { call, argument, origin }: Target): Node[] {
  const { text, holes } = builtString(code, code.valueOf(argument).get(/^(text|sql)$/) ?? argument);
  if (origin === '' && !isSqlFor(call, text)) return [];
  const before = text.split(HOLE);
  return holes.filter((_, at) =>
    AT_VALUE.test(
      before
        .slice(0, at + 1)
        .join('x')
        .replace(/'[^']*'/g, '')
        .slice(-200),
    ),
  );
}
