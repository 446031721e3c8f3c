import { tsFile, tsService } from '#rules';
import { handling, verdictOf } from './testing/forms';

const DB = 'db *sql.DB\nstore querier\nclient *http.Client';
const QUERIER =
  'type querier interface { QueryContext(context.Context, string) (*sql.Rows, error) }';
const ROWS = 'rows, err := s.db.Query("SELECT 1")\n';
const WRAPPER = 'func (s *Server) all() (*sql.Rows, error) { return s.db.Query("SELECT 1") }';
const BEGIN = 'tx, err := s.db.Begin()\nif err != nil {\nreturn\n}\n';
const DECODED = 'var body map[string]any\njson.NewDecoder(r.Body).Decode(&body)\n';

const GO = {
  'unclosed-resource': [
    ['warns', `${ROWS}rows.Next()`],
    ['warns', 's.db.Query("DELETE FROM a")'],
    ['warns', 'var rows *sql.Rows\nrows, _ = s.db.Query("SELECT 1")\nrows.Next()'],
    ['warns', 'rows, _ := s.store.QueryContext(nil, "SELECT 1")\nrows.Next()'],
    ['warns', 'rows, _ := s.all()\nrows.Next()', WRAPPER],
    ['warns', `${ROWS}first(rows)`, 'func first(from *sql.Rows) { from.Next() }'],
    ['warns', 'resp, _ := s.client.Do(r)\njson.NewDecoder(resp.Body).Decode(nil)'],
    ['warns', `${BEGIN}if work() != nil {\nreturn\n}\ntx.Commit()`],
    [
      'optional',
      '',
      'func read(tx *sql.Tx) {\nrows, _ := tx.Query("SELECT 1")\nfor rows.Next() {\n}\n}',
    ],
    ['silent', `${ROWS}defer func() { _ = rows.Close() }()`],
    ['silent', `${ROWS}drain(rows)`, 'func drain(from *sql.Rows) { defer from.Close() }'],
    ['silent', `${ROWS}defer quietly(rows)`, 'func quietly(c io.Closer) { c.Close() }'],
    ['silent', 'rows, _ := s.all()\ndefer rows.Close()', WRAPPER],
    ['silent', `${BEGIN}tx.Commit()`],
    [
      'silent',
      'req, _ := http.NewRequest("HEAD", "", nil)\nresp, _ := s.client.Do(req)\n_ = resp.Status',
    ],
  ],
  'use-before-error-check': [
    ['blocks', 'resp, failure := s.client.Do(r)\ndefer resp.Body.Close()\n_ = failure'],
    ['blocks', `${ROWS}fmt.Println("asked")\ndefer rows.Close()\n_ = err`],
    ['blocks', 'resp, err := http.Get("")\nif resp.StatusCode != 200 || err != nil {\nreturn\n}'],
    ['warns', 'resp, err := http.Get("")\nif r.Close {\nresp.Body.Close()\n}\n_ = err'],
    ['warns', 'req, err := http.NewRequest("GET", "", nil)\nreq.Header.Set("a", "b")\n_ = err'],
    [
      'warns',
      'it, err := find()\n_ = it.db\n_ = err',
      'func find() (*Server, error) { return nil, io.EOF }',
    ],
    ['silent', 'resp, err := http.Get("")\nif err != nil || resp.StatusCode != 200 {\nreturn\n}'],
    ['silent', 'resp, err := http.Get("")\nif resp != nil {\ndefer resp.Body.Close()\n}\n_ = err'],
    ['silent', 'file, err := os.Open("")\ndefer file.Close()\n_ = err'],
    ['silent', 'at, err := http.ParseTime("")\nat.Unix()\n_ = err'],
  ],
  'unchecked-assertion': [
    ['warns', `${DECODED}_ = body["sku"].(string)`],
    [
      'warns',
      `${DECODED}items, _ := body["items"].([]any)\nfor _, item := range items {\n_ = item.(string)\n}`,
    ],
    ['optional', '_ = r.Context().Value("user").(string)'],
    ['silent', `${DECODED}switch sku := body["sku"].(type) {\n}`],
  ],
  'uncaught-failure': [
    ['warns', 'go func() { save(r.Context().Value("user").(string)) }()'],
    ['optional', 'go func() { save(r) }()'],
  ],
  'unstoppable-work': [
    ['warns', 'go func() {\nfor {\npoll()\n}\n}()'],
    ['optional', '', 'func init() {\ngo func() {\nfor {\npoll()\n}\n}()\n}'],
  ],
};

describe.each(Object.entries(GO))('%s in Go', (rule, cases) => {
  test.each(cases)('%s: %j', async (verdict, ...[body, rest = '']) => {
    const files = handling(body, `${QUERIER}\n${rest}`, DB);
    expect(await verdictOf(rule, files)).toBe(verdict);
  });
});

const PRISMA = "import { PrismaClient } from '@prisma/client';\nconst db = new PrismaClient();\n";
const USER = `${PRISMA}const user = await db.user.findUnique({ where });\n`;

test.each([
  ['optional', 'const { total } = orders.find((order) => order.open);'],
  ['optional', 'const order = orders.find((each) => each.open);\nsend(order.total);'],
  ['optional', 'const id = url.match(/id=(.+)/)[1];'],
  ['optional', 'const ID = /id=(.+)/;\nconst [, id] = ID.exec(url);'],
  ['warns', `${USER}send(user.name);`],
  ['warns', 'const { street } = user?.address;'],
  ['warns', 'for (const item of order?.items) send(item);'],
  ['optional', 'orders.find((order) => order.open)!.total;'],
  ['optional', 'const order = orders.find((each) => each.open) as Order;\nsend(order.total);'],
  ['silent', `${USER}if (!user) throw new Error();\nsend(user.name);`],
  ['silent', `${USER}assertFound(user);\nsend(user.name);`],
  ['silent', `${USER}send(user?.name);`],
  ['silent', `${PRISMA}db.user.findUnique({ where }).posts();`],
  ['silent', 'const { street } = user?.address ?? {};\nsend(user?.address.street);'],
  ['silent', 'if (ID.test(url)) send(url.match(/id=(.+)/)[1]);'],
])('an absent value %s: %j', async (verdict, code) => {
  expect(await verdictOf('unchecked-assertion', tsFile(code))).toBe(verdict);
});

const CACHE = 'const cache = new Map();\nconst keep = (key) => cache.set(key, 1);\n';

test.each([
  ['unbounded-cache', 'warns', `${CACHE}app.get('/a', (req, res) => keep(req.query.q));`],
  ['unbounded-cache', 'optional', `${CACHE}keep('settings');`],
  [
    'leaked-timer',
    'warns',
    "app.get('/a', (req, res) => { setInterval(() => res.write('.'), 9); });",
  ],
  ['leaked-timer', 'optional', 'function start() { setInterval(poll, 9); }'],
  [
    'cache-without-expiry',
    'warns',
    'const redis = new Redis();\nif (!(await redis.get(key))) await redis.set(key, 1);',
  ],
  ['cache-without-expiry', 'optional', 'await new Redis().set(key, 1);'],
])('%s %s: %j', async (rule, verdict, code) => {
  expect(await verdictOf(rule, tsService(code))).toBe(verdict);
});

test('Express 4 is not blamed for the handlers of a framework that it serves', async () => {
  const files = {
    'package.json': '{ "dependencies": { "express": "^4.21.0", "@remix-run/node": "^2.0.0" } }',
    ...tsService("app.get('/health', (req, res) => res.end());"),
    'app/routes/orders.ts':
      "import { json } from '@remix-run/node';\nexport const loader = async () => json(await list());",
  };
  expect(await verdictOf('uncaught-failure', files)).toBe('silent');
});
