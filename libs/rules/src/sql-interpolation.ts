import { defineRule } from '#core';
import { HOLE, type Node } from '#languages';
import { type Code } from '#analysis';
import { builtString } from './built-strings';
import { flag, inEachLanguage, INFERRED, type CodeRule } from './code-rule';
import { isSql, RUNS_SQL } from './database';
import { goFunc, tsFile } from './examples/snippets';
import { isCheckedBefore, isRequestInput } from './request-input';

/** Methods of query builders that take a piece of SQL as their first argument. */
const TAKES_FRAGMENT =
  /^(Where|Or|Having|Order(By)?|Joins|Expr|(and|or)?[wW]here(Raw)?|(having|orderBy|join)Raw|having|literal|raw)$/;
/** A hole in quotes, or after a comparison, is a value. Any other is an identifier or a clause. */
const AT_VALUE = /('[^']*|(=|<|>|\blike|\blimit|\boffset)\s*"?|\b(in|values)\s*\([^)]{0,2000})$/i;

export const sqlInterpolation: CodeRule = defineRule({
  id: 'readiness/sql-interpolation',
  severity: 'critical',
  summary: 'A value is pasted into the text of a SQL statement.',
  why: 'Whoever controls the value can change the statement, and read or destroy any row.',
  remedy: 'Pass values as parameters. Take identifiers from a fixed list, or quote them.',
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
        bad: tsFile(
          "export const find = (req) => db.query(`SELECT id FROM orders WHERE sku = '${req.query.sku}'`);",
        ),
        good: tsFile(
          "export const find = (req) => db.query('SELECT id FROM orders WHERE sku = $1', [req.query.sku]);",
        ),
      },
      nearMiss: tsFile(
        "const TABLE = 'orders';\ndb.query(`SELECT id FROM ${TABLE}`);\nexport const find = (sku) => db.query(sql`SELECT id FROM orders WHERE sku = ${sku}`);",
      ),
    }),
  needs: ['code'],
  *check({ code }) {
    for (const call of new Set([
      ...code.named('call', RUNS_SQL),
      ...code.named('call', TAKES_FRAGMENT),
    ])) {
      // A tagged template sends its values as parameters.
      if (call.args[0]?.kind === 'template' && call.args[0].end === call.end) continue;
      const holes = holesOf(code, call);
      const sent = holes.find(({ node }) => isRequestInput(code, node));
      const value = holes.find(({ atValue }) => atValue);
      const name = (sent ?? value)?.node.path || 'A value';
      if (sent)
        yield flag(
          call,
          `${name} comes from the request, and is pasted into SQL.`,
          isCheckedBefore(sent.node) ? INFERRED : {},
        );
      else if (value)
        yield flag(call, `${name} is pasted into SQL where a parameter belongs.`, INFERRED);
    }
  },
});

function holesOf(code: Code, call: Node): { node: Node; atValue: boolean }[] {
  const fragment = TAKES_FRAGMENT.test(call.name) && call.receiver !== undefined;
  for (const arg of call.args.slice(0, RUNS_SQL.test(call.name) ? 3 : 1)) {
    const { text, holes } = builtString(code, code.valueOf(arg).get(/^(text|sql)$/) ?? arg);
    const isFragment = fragment && (text !== HOLE || /^Order|Raw$/.test(call.name));
    if (!isSql(text) && !isFragment) continue;
    const before = text.split(HOLE);
    return holes.map((node, i) => {
      const prefix = before
        .slice(0, i + 1)
        .join('x')
        .replace(/'[^']*'/g, '')
        .slice(-200);
      const placeholders =
        /join|placeholder|param|marks|vars|bind/i.test(node.path) && !prefix.includes("'");
      return { node, atValue: AT_VALUE.test(prefix) && !placeholders };
    });
  }
  return [];
}
