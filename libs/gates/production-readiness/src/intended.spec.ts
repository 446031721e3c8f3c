import { tsFile } from '#rules';
import { audit, go } from './testing/audit';
import { golang, script } from './testing/flows';
import { verdictOf } from './testing/forms';

// Code that a rule could mistake for a fault, each beside the fault that it resembles.

const importing = (path, code) => {
  const files = golang(code);
  return { ...files, 'main.go': files['main.go'].replace('\n', `\nimport "${path}"\n`) };
};
const shop = (body, rest = '') => ({
  'go.mod': 'module shop\n',
  'main.go': go(
    'net/http shop/api',
    'func main() {\nhttp.HandleFunc("/a", api.Handle)\nhttp.ListenAndServe(":80", nil)\n}',
  ),
  'api/api.go': go(
    'net/http',
    `func Handle(w http.ResponseWriter, r *http.Request) {\n${body}\n}\n${rest}`,
    'api',
  ),
});
const express4 = (code) => ({
  'package.json': '{ "dependencies": { "express": "^4.21.0" } }',
  ...script(code),
});
const kysely = (chain) =>
  tsFile(
    `import { Kysely } from 'kysely';\nconst db = new Kysely({});\nconst { n } = await db.${chain}.executeTakeFirst();`,
  );
const ARGON = "import argon2 from 'argon2'; ;; ";
const MD5 = "createHash('md5').update(req.body.password).digest()";
const FETCH = 'req, _ := http.NewRequest("GET", r.FormValue("u"), nil); c.Do(req)';
const EMPTY = 'if r.FormValue("sku") == "" {\npanic("no sku")\n}';
const COUNT = "selectFrom('a').select((eb) => eb.fn.count('id').as('n'))";
const READ = "const row = await pool.query('SELECT a FROM t WHERE id = $1', [id]);";
const WRITE = "await pool.query('UPDATE t SET a = 1 WHERE id = $1', [id]);";
const SOURCES = `type Source interface { Load(key string) }; type table struct{}; type disk struct{}
func (table) Load(key string) { db.QueryRow("SELECT a FROM t WHERE k = $1", key) }
func (disk) Load(key string) { os.ReadFile(key) }; var sources []Source ;; `;
const prepared = (sql) =>
  golang(
    `stmt, _ := db.Prepare("${sql}"); for _, id := range r.URL.Query()["id"] { stmt.QueryRow(id) }`,
  );
const XORM = (condition) => {
  const files = importing(
    'xorm.io/builder',
    `var engine *xorm.Engine ;; c := builder.NewCond(); ${`if r.Close { c = c.And(${condition}) }; `.repeat(6)}engine.Where(c)`,
  );
  return { ...files, 'main.go': files['main.go'].replace('\n', '\nimport "xorm.io/xorm"\n') };
};
const SENDS_ERROR = 'err := work(); http.Error(w, err.Error(), http.StatusInternalServerError)';
const RATES = "await fetch('https://rates.example');";

const CASES = {
  'request-forgery': [
    [
      'silent',
      'a transport set later',
      golang(`c := &http.Client{}; c.Transport = publicOnly; ${FETCH}`),
    ],
    [
      'blocks',
      "another client's transport",
      golang(`c := &http.Client{}; d := &http.Client{}; d.Transport = publicOnly; ${FETCH}`),
    ],
  ],
  'weak-hash': [
    ['warns', "a protocol's key beside a slow hash", script(`${ARGON}user.syncKey = ${MD5};`)],
    ['blocks', 'a password beside a slow hash', script(`${ARGON}user.password = ${MD5};`)],
    ['blocks', 'a key with no slow hash', script(`user.syncKey = ${MD5};`)],
  ],
  'panic-outside-main': [
    [
      'optional',
      'a handler that reports by panic',
      shop(
        `check(r.ParseForm())\n${EMPTY}`,
        'func check(err error) {\nif err != nil {\npanic("failed")\n}\n}',
      ),
    ],
    ['blocks', 'a lone panic', shop(EMPTY)],
    ['optional', 'a built assertion', shop('if views[home] == nil {\npanic("no view " + home)\n}')],
    [
      'warns',
      'a built failure',
      shop('if err := save(); err != nil {\npanic("saving: " + err.Error())\n}'),
    ],
  ],
  'sql-interpolation': [
    ['silent', 'a bound condition', XORM('builder.Eq{"sku": r.FormValue("sku")}')],
    ['blocks', 'a raw condition', XORM('builder.Expr("sku = " + r.FormValue("sku"))')],
  ],
  'unchecked-assertion': [
    ['silent', 'an aggregate', kysely(COUNT)],
    ['warns', 'an aggregate of groups', kysely(`${COUNT}.groupBy('b')`)],
    ['silent', 'an insert', kysely("insertInto('a').values(row).returningAll()")],
    [
      'warns',
      'an insert that may do nothing',
      kysely("insertInto('a').values(row).onConflict((c) => c.doNothing()).returningAll()"),
    ],
    [
      'silent',
      'a repeated search',
      tsFile('if (all.some((a) => a.open)) send(all.find((a) => a.open).id);'),
    ],
    [
      'optional',
      'another search',
      tsFile('if (all.some((a) => a.paid)) send(all.find((a) => a.open).id);'),
    ],
  ],
  'uncaught-failure': [
    [
      'silent',
      'a callee that catches',
      express4(`async function load() { try { ${RATES} } catch (e) { log(e); } } ;; await load();`),
    ],
    [
      'warns',
      'a callee that throws again',
      express4(
        `async function load() { try { ${RATES} } catch (e) { throw e; } } ;; await load();`,
      ),
    ],
    ['warns', 'a try with no catch', express4(`try { ${RATES} } finally { done(); }`)],
  ],
  'resumes-after-crash': [
    [
      'optional',
      'a logged crash',
      tsFile("process.on('uncaughtException', (e) => console.error(e));"),
    ],
    ['warns', 'a hidden crash', tsFile("process.on('uncaughtException', () => {});")],
  ],
  'query-in-loop': [
    [
      'optional',
      'a loop that writes each item',
      script(`for (const id of req.body.ids) { ${READ} ${WRITE} }`),
    ],
    [
      'warns',
      'a read that picks the items',
      script(`for (const id of req.body.ids) { ${READ} if (!row) continue; ${WRITE} }`),
    ],
    ['optional', 'a prepared insert', prepared('INSERT INTO t VALUES ($1) RETURNING id')],
    ['warns', 'a prepared read', prepared('SELECT a FROM t WHERE id = $1')],
    [
      'optional',
      'a loop over providers',
      golang(`${SOURCES}for _, source := range sources { source.Load("a") }`),
    ],
  ],
  'leaked-timer': [
    [
      'optional',
      'an explained deadline',
      importing(
        'context',
        'ctx, _ := context.WithTimeout(r.Context(), wait) // outlives the request',
      ),
    ],
    [
      'warns',
      'a dropped cancel',
      importing('context', 'ctx, _ := context.WithTimeout(r.Context(), wait)'),
    ],
  ],
  'swallowed-error': [
    [
      'optional',
      'a broadcast',
      tsFile("import Redis from 'ioredis';\nnew Redis().publish('a', 'b').catch(() => {});"),
    ],
    ['warns', 'a lost message', tsFile("queue.publish('a', 'b').catch(() => {});")],
  ],
  'http-call-without-timeout': [
    ['optional', 'a courtesy', script(`try { ${RATES} } catch {}`)],
    ['warns', 'a needed answer', script(`try { ${RATES} } catch (e) { res.sendStatus(502); }`)],
  ],
  'error-sent-to-client': [
    ['warns', 'an open route', golang(SENDS_ERROR)],
    [
      'optional',
      'a route behind a sign-in',
      {
        'go.mod': 'module shop\n',
        'main.go': go(
          'net/http github.com/gin-gonic/gin',
          `func list(c *gin.Context) {\nerr := work()\nc.String(http.StatusInternalServerError, err.Error())\n}
func main() {\nr := gin.New()\nr.Use(gin.BasicAuth(accounts))\nr.GET("/a", list)\nr.Run()\n}`,
        ),
      },
    ],
  ],
};

describe.each(Object.entries(CASES))('%s', (rule, cases) => {
  test.each(cases)('%s: %s', async (verdict, _, files) => {
    expect(await verdictOf(rule, files)).toBe(verdict);
  });
});

test('of the handlers of Express 4, the one that calls another service is listed', async () => {
  const files = express4(
    `app.get('/a', async () => { await pool.query('SELECT 1'); }); ;; ${RATES}`,
  );
  const found = (await audit(files)).findings.filter(({ rule }) =>
    rule.endsWith('uncaught-failure'),
  );
  const lines = files['src/main.ts'].split('\n');
  expect(found.map(({ line }) => lines[line - 1])).toEqual([
    expect.stringContaining('/orders/:id'),
  ]);
});
