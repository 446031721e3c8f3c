import { tsFile } from '#rules';
import { go } from './testing/audit';
import { golang, script } from './testing/flows';
import { handling, verdictOf } from './testing/forms';

const PRISMA = "import { PrismaClient } from '@prisma/client'; const prisma = new PrismaClient();";
const wrapped = (body) => ({
  'go.mod': 'module shop\n',
  'main.go': go(
    'net/http github.com/go-chi/chi/v5',
    `type mux struct { inner chi.Router }
func (m *mux) Route(at string, fill func(*mux)) { m.inner.Route(at, func(c chi.Router) { fill(&mux{c}) }) }
func (m *mux) Get(at string, h http.HandlerFunc) { m.inner.Get(at, h) }
func list(w http.ResponseWriter, r *http.Request) {}
func main() {\nm := &mux{chi.NewRouter()}\n${body}\nhttp.ListenAndServe(":80", m.inner)\n}`,
  ),
});
const ownRouter = (options) =>
  script(`class Commands { get(path, options, run) { table.push([path, options, run]); } }
export function add(to: Commands) { to.get('/a', ${options}, () => 1); to.get('/a', { schema }, () => 2); } ;; `);
const tenants = (guard) => ({
  '.env.example': 'MULTI_TENANT_ENABLED=true\n',
  ...script(`function guard(req, res, next) { ${guard} next(); }
app.get('/tenants/:tenantId', guard, (req, res) => res.json(load(req.params.tenantId))); ;; `),
});
const injected = (schema) =>
  script(`import Joi from 'joi'; import { createValidator } from 'express-joi-validation';
class Orders { list = async (req: express.Request) => orm('t').limit(Number(req.query.limit)); }
app.get('/all', createValidator().query(Joi.object({ limit: ${schema} })), container.get(id).list); ;; `);
const message = (check) => ({
  'go.mod': 'module shop\n',
  'main.go': go(
    'context gorm.io/gorm example.com/api/pb',
    `type Server struct {\npb.UnimplementedShopServer\ndb *gorm.DB\n}
func (s *Server) List(ctx context.Context, in *pb.ListRequest) (*pb.ListReply, error) {
${check}\ns.db.Limit(int(in.PageSize)).Find(&rows)\nreturn nil, nil\n}`,
  ),
});
const fetched = (rest) => handling(`resp, err := http.Get(url)\nif err != nil { return }\n${rest}`);
const decoded = (rest) => golang(`var v any; json.Unmarshal(body, &v); ${rest}`);
const CALL =
  'out, _ := http.NewRequestWithContext(r.Context(), "GET", url, nil)\nuse(http.DefaultClient.Do(out))';
const DEADLINE = `func limited(next http.Handler) http.Handler { return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
ctx, stop := context.WithTimeout(r.Context(), limit)\ndefer stop()\nnext.ServeHTTP(w, r.WithContext(ctx))\n}) }`;
const eachId = (call) =>
  script(
    `${PRISMA} async function touch(id) { return prisma.order.findFirst({ where: { id } }); } ;; for (const id of req.body.ids) { ${call}; }`,
  );

const CASES = {
  'duplicate-route': [
    [
      'silent',
      "two of a wrapper's groups",
      wrapped(
        'm.Route("/a", func(m *mux) { m.Get("/", list) })\nm.Route("/b", func(m *mux) { m.Get("/", list) })',
      ),
    ],
    [
      'warns',
      "one of a wrapper's groups",
      wrapped('m.Route("/a", func(m *mux) { m.Get("/", list); m.Get("/", list) })'),
    ],
    ['silent', 'an option may choose', ownRouter("{ schema, flavour: 'x' }")],
    ['warns', 'the same options', ownRouter('{ schema }')],
  ],
  'tenant-from-request': [
    [
      'optional',
      'behind a shared key',
      tenants("if (req.headers['x-key'] !== process.env.KEY) return res.sendStatus(401);"),
    ],
    [
      'warns',
      'behind a login',
      tenants(
        'req.account = sessions[req.headers.cookie]; if (!req.account) return res.sendStatus(401);',
      ),
    ],
  ],
  'unbounded-page-size': [
    ['silent', "an injected handler's schema", injected('Joi.number().max(50)')],
    ['warns', 'that schema has no maximum', injected('Joi.number()')],
    [
      'optional',
      'a message validates itself',
      message('if err := in.Validate(); err != nil { return nil, err }'),
    ],
    ['warns', 'a message is not validated', message('')],
  ],
  'unclosed-resource': [
    ['optional', 'read to its end', fetched('use(io.ReadAll(resp.Body))')],
    ['warns', 'sometimes read', fetched('if verbose { use(io.ReadAll(resp.Body)) }')],
    [
      'warns',
      'left on a bad status',
      fetched('if resp.StatusCode != 200 { return }\nuse(io.ReadAll(resp.Body))'),
    ],
  ],
  'unchecked-assertion': [
    ['silent', 'asserted before', decoded('if _, ok := v.(string); ok { use(v.(string)) }')],
    ['silent', 'asserted as anything', decoded('use(v.(interface{}))')],
    ['warns', 'asserted as another type', decoded('if _, ok := v.(int); ok { use(v.(string)) }')],
    [
      'silent',
      'a tested chain',
      script('if (cart?.lines?.length) for (const line of cart?.lines) use(line);'),
    ],
    ['warns', 'another chain', script('if (cart?.id) for (const line of cart?.lines) use(line);')],
    [
      'optional',
      'a search for its own value',
      script('use(plans.find((plan) => plan.id === chosen).price);'),
    ],
    [
      'warns',
      "a search for a client's value",
      script('use(plans.find((plan) => plan.id === req.params.id).price);'),
    ],
  ],
  'predictable-token': [
    [
      'silent',
      'only the length',
      tsFile(
        "import crypto from 'crypto';\nconst password = crypto.randomBytes(20 + Math.floor(Math.random() * 9)).toString('hex');",
      ),
    ],
  ],
  'http-call-without-timeout': [
    ['optional', 'middleware sets a deadline', handling(CALL, DEADLINE)],
    ['warns', 'nothing sets one', handling(CALL)],
  ],
  'query-in-loop': [
    ['optional', 'nobody waits', eachId('touch(id).catch(report)')],
    ['warns', 'the client waits', eachId('await touch(id).catch(report)')],
  ],
  'swallowed-error': [
    [
      'optional',
      'side work',
      script('await orders.save(order); try { await crm.update(order); } catch {}'),
    ],
    ['warns', 'the only work', script('try { await orders.save(order); } catch {}')],
  ],
};

describe.each(Object.entries(CASES))('%s', (rule, cases) => {
  test.each(cases)('%s: %s', async (verdict, _, files) => {
    expect(await verdictOf(rule, files)).toBe(verdict);
  });
});
