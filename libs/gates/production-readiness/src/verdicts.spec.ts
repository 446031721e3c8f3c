import { goFile, goFunc, goService, tsFile } from '#rules';
import { audit, auditAll, go } from './testing/audit';

const OFF = '&tls.Config{InsecureSkipVerify: true}';
const AGENT = 'new Agent({ rejectUnauthorized: false })';
const SYNC = "{ type: 'postgres', synchronize: true }";
const handler = (body, more = '') =>
  goFile(`func Add(w http.ResponseWriter, r *http.Request) {\n${body}\n}\n${more}`);
const migration = (name, down) => ({
  [`migrations/${name}.js`]: `exports.up = () => run();\nexports.down = () => {${down}};\n`,
});

// By rule and by what a user sees. "optional" is listed only on request.
const VERDICTS = {
  'tls-unverified': {
    blocks: {
      'a field that is set later': goFunc(
        'client()',
        'c := &tls.Config{}\nc.InsecureSkipVerify = true',
      ),
      'a constant': goFile('const lax = true\nvar c = &tls.Config{InsecureSkipVerify: lax}'),
      'an argument that is always true': goFile(
        'func a(b bool) any { return &tls.Config{InsecureSkipVerify: b} }\nvar c = a(true)',
      ),
      'after a check for errors': goFunc(
        'dial() error',
        `c, err := open()\nif err != nil {\n  return err\n}\nreturn c.Use(${OFF})`,
      ),
      'after a check of an argument': tsFile(
        `export function dial(url) {\n  if (!url) throw new Error('no');\n  return ${AGENT};\n}`,
      ),
      'an insecure helper that is always used': goFile(
        `func insecure() any { return ${OFF} }\nvar c = insecure()`,
      ),
      'after a bad request is refused': tsFile(
        `export function h(req, res) {\n  if (!req.body.id) return res.status(400).end();\n  use(${AGENT});\n}`,
      ),
      'behind a cache': tsFile(
        `let made;\nexport function get() {\n  if (made) return made;\n  made = ${AGENT};\n}`,
      ),
      'the environment, by index': tsFile("process.env['NODE_TLS_REJECT_UNAUTHORIZED'] = '0';"),
    },
    warns: {
      'after a bare return': goFunc(
        'apply(c *tls.Config, old bool)',
        'if !old {\n  return\n}\nc.InsecureSkipVerify = true',
      ),
      'whenever TLS is used': tsFile(`export const ssl = settings.ssl ? ${AGENT} : false;`),
      'in production': tsFile(`if (process.env.NODE_ENV === 'production') use(${AGENT});`),
      'after an early return': goFunc(
        'pick(s Settings) any',
        `if !s.Legacy {\n  return usual\n}\nreturn ${OFF}`,
      ),
    },
    optional: {
      'an opt-in by early return': goFunc(
        'pick(s Settings) any',
        `if !s.AllowSelfSigned {\n  return nil\n}\nreturn ${OFF}`,
      ),
      'an opt-in by a switch': goFunc(
        'pick(mode string)',
        `switch mode {\ncase "skip-verify":\n  use(${OFF})\n}`,
      ),
      'outside production': tsFile(
        `export function pick() {\n  if (env === 'production') return usual;\n  return ${AGENT};\n}`,
      ),
      'an option that nothing uses': goFunc(
        'WithInsecureTLS() Option',
        `return func(s *settings) { s.tls = ${OFF} }`,
      ),
      "a builder's method": tsFile(
        `export class Client {\n  allowSelfSigned() {\n    this.agent = ${AGENT};\n  }\n}`,
      ),
      'a helper behind a flag': goFile(
        `func lax() any { return ${OFF} }\nfunc pick() {\n  if *insecure {\n    use(lax())\n  }\n}`,
      ),
      'a value behind a flag': tsFile(
        `const lax = ${AGENT};\nexport const agent = options.insecure ? lax : undefined;`,
      ),
      'settings for development': tsFile(
        'export default { development: { ssl: { rejectUnauthorized: false } } };',
      ),
      "a default in the project's own struct": goFile(
        'type Settings struct{ InsecureSkipVerify bool }\nvar s = Settings{InsecureSkipVerify: true}',
      ),
      'a line that gosec is told of': goFile(`var c = ${OFF} // #nosec G402`),
    },
    silent: {
      'its own check of the peer': goFunc('client()', `c := ${OFF}\nc.VerifyConnection = pinned`),
      'a parameter that callers choose': goFile(
        'func A(b bool) any { return &tls.Config{InsecureSkipVerify: b} }',
      ),
    },
  },
  'panic-outside-main': {
    blocks: {
      'a number that does not parse': handler(
        '_, err := strconv.Atoi(r.FormValue("n"))\nif err != nil {\n  panic(err)\n}',
      ),
      'a body that does not decode': handler(
        'if err := json.NewDecoder(r.Body).Decode(&order); err != nil {\n  log.Fatal(err)\n}',
      ),
      'a missing header, in a helper': handler(
        'need(r.Header.Get("X-Id"))',
        'func need(id string) {\n  if id == "" {\n    panic("no id")\n  }\n}',
      ),
      'a default that a client can choose': handler(
        'switch r.FormValue("kind") {\ncase "a":\ndefault:\n  panic("unknown")\n}',
      ),
    },
    warns: {
      "a library's function": goFile('func Save() { panic(1) }', 'latest'),
      'an exit under another name': {
        'store/a.go': 'package store\nimport stdlog "log"\nfunc Save() { stdlog.Fatal(err) }\n',
      },
      'a constructor that a handler calls': goFile(
        'func NewID() { log.Fatal(err) }\nfunc Add(w http.ResponseWriter, r *http.Request) { NewID() }',
      ),
      "a query that is given a client's value": handler(
        '_, err := db.Exec(query, r.FormValue("n"))\nif err != nil {\n  panic(err)\n}',
      ),
      'a value that was checked before': handler(
        'n := r.FormValue("n")\nif !valid[n] {\n  return\n}\nif n == "" {\n  panic(err)\n}',
      ),
      'a connection made on import': goFunc(
        'init()',
        'if _, err := sql.Open("pgx", url); err != nil {\n  log.Fatal(err)\n}',
      ),
    },
    optional: {
      'a constructor': goFunc('NewStore()', 'panic(err)'),
      'what only main calls': {
        ...goService('r.Get("/a", func(w http.ResponseWriter, _ *http.Request) {})'),
        ...goFile('func prepare() { panic(err) }\nfunc Start() { prepare() }'),
      },
    },
    silent: {
      'a Must helper': goFunc('MustParse()', 'panic(err)'),
      'a Must type': goFunc('(m mustMeter) Counter()', 'panic(err)'),
      'init code': goFunc('init()', 'panic(err)'),
      "a variable's initialiser": goFile('var table = func() int { panic(err) }()'),
      'an impossible default': goFunc(
        'name(k Kind)',
        'switch k {\ncase A:\ndefault:\n  panic(k)\n}',
      ),
      'what cannot happen': goFunc('name()', 'panic("should never happen")'),
      'a package for tests': goFile('func Seed() { panic(1) }', 'queuetest'),
      'a harness, by its imports': {
        'steps/a.go': go('github.com/onsi/ginkgo/v2', 'func Seed() { panic(1) }', 'steps'),
      },
      'a harness, by its folder': {
        'tests-acceptance/steps/a.go': 'package steps\nfunc Seed() { panic(1) }\n',
      },
    },
  },
  'automatic-schema-change': {
    warns: {
      'the settings of production': tsFile(
        `const live = ${SYNC};\nuse(env === 'production' ? live : other);`,
      ),
      'settings that are always used': tsFile(`const devOptions = ${SYNC};\nuse(devOptions);`),
    },
    silent: {
      'the settings that production passes over': tsFile(
        `const a = ${SYNC};\nuse(env === 'production' ? other : a);`,
      ),
      'the default beside production': tsFile(
        `switch (env) {\n  case 'production':\n    break;\n  default:\n    use(${SYNC});\n}`,
      ),
      'a comparison with a name': tsFile(`const m = env !== 'production';\nif (m) use(${SYNC});`),
      'a key for development': tsFile(`export default { development: ${SYNC} };`),
      'a file for development': tsFile(`export default ${SYNC};`, 'src/orm.dev.ts'),
      'a branch for development': goFunc(
        'open()',
        'if cfg.Env == "dev" {\n  db.AutoMigrate(&Order{})\n}',
      ),
      'a flag that asks for it': goFunc(
        'open()',
        'if cfg.AutoMigrate {\n  db.AutoMigrate(&Order{})\n}',
      ),
    },
  },
  'untracked-todo': {
    optional: {
      'a name': goFile('// TODO(sam): retry 3 times'),
      'nothing at all': goFile('// FIXME: later'),
    },
    silent: Object.fromEntries(
      [
        'TODO (4172): a',
        'TODO[88] a',
        'TODO(b/4172): a',
        'FIXME: see ticket 12',
        'TODO(gh-12): a',
        'TODO 4172: a',
      ].map((text) => [text, goFile(`// ${text}`)]),
    ),
  },
  'swallowed-error': {
    warns: { 'a write': tsFile('await orders.insert(row).catch(() => {});') },
    optional: { 'a parse': tsFile('try {\n  value = JSON.parse(text);\n} catch {}') },
  },
  'irreversible-migration': {
    warns: { 'the newest': { ...migration('1', 'undo()'), ...migration('2', '') } },
    optional: {
      'one that has run': { ...migration('1', ''), ...migration('2', 'undo()') },
      'a team that rolls forward': { ...migration('1', ''), ...migration('2', '') },
    },
  },
};

describe.each(Object.entries(VERDICTS))('%s', (name, verdicts) => {
  const cases = Object.entries(verdicts).flatMap(([verdict, forms]) =>
    Object.entries(forms).map(([form, files]) => [verdict, form, files]),
  );
  test.each(cases)('%s: %s', async (verdict, _, files) => {
    const shown = (await audit(files)).findings.find(({ rule }) => rule === `readiness/${name}`);
    const hidden = (await auditAll(files)).fired.includes(name) ? 'optional' : 'silent';
    expect(shown ? (shown.blocking ? 'blocks' : 'warns') : hidden).toBe(verdict);
  });
});
