import { Code } from '#analysis';
import { isCodeFile, parseFiles } from '#languages';
import { isSettingsFile, readSettings } from '#readers/delivery';
import * as library from './index';

const RULES = Object.values(library).filter((each) => typeof each.examples === 'function');

async function codeOf(files) {
  const sources = Object.entries(files).map(([path, text]) => ({ path, text }));
  return Code.of(await parseFiles(sources.filter(({ path }) => isCodeFile(path))));
}

async function violations(rule, files) {
  const texts = Object.entries(files).map(([path, text]) => ({ path, text, role: 'production' }));
  const others = texts.filter(({ path }) => !isCodeFile(path));
  const settings = await Promise.all(
    others
      .filter(({ path }) => isSettingsFile(path))
      .map(({ path, text }) => readSettings(path, text)),
  );
  const scanTokens = await library.loadTokenScanner(texts);
  const [code, all] = [await codeOf(files), settings.flat()];
  const multiTenant = library.isMultiTenant(code, all);
  const facts = {
    code,
    wide: code,
    allRoutes: [],
    guardedHandlers: () => new Set(),
    texts: others,
    settings: all,
    scanTokens,
    multiTenant,
  };
  return [...rule.check(Object.fromEntries(rule.needs.map((name) => [name, facts[name]])))];
}

// These rules belong to no gate, so each must hold with nothing but its facts.
test.each(RULES)('$id tells each bad example from the good one and the near miss', async (rule) => {
  const { nearMiss, languages: pairs } = rule.examples();
  for (const { bad, good } of Object.values(pairs)) {
    expect(await violations(rule, bad)).not.toEqual([]);
    expect(await violations(rule, good)).toEqual([]);
  }
  expect(await violations(rule, nearMiss)).toEqual([]);
});

const {
  goFile,
  goFunc,
  goService,
  tsFile,
  tsService,
  hardcodedSecret,
  shellInterpolation,
  sqlInterpolation,
  swallowedError,
  weakHash,
} = library;
const handler = (body) =>
  tsFile(`import { exec } from 'node:child_process';\napp.get('/', (req, res) => { ${body} });`);

test.each(
  [
    [
      sqlInterpolation,
      handler("let q = 'SELECT a FROM t WHERE '; q += 'b = ' + req.query.b; db.query(q);"),
      1,
    ],
    [sqlInterpolation, handler("db.query(['SELECT a FROM t WHERE b =', 1].join(' '));"), 0],
    [sqlInterpolation, handler('db.query(`SELECT a FROM t LIMIT ${Number(req.query.n)}`);'), 0],
    [shellInterpolation, handler('const { name } = req.params; exec(`ls ${name.trim()}`);'), 1],
    [
      shellInterpolation,
      goFunc(
        'list(r *http.Request)',
        'exec.Command("sh", "-c", fmt.Sprintf("ls %s", r.FormValue("a")))',
      ),
      1,
    ],
    [hardcodedSecret, tsFile("const key = process.env.JWT_SECRET ?? 'k3Jq9vXz2LmP8wRt';"), 1],
    [hardcodedSecret, tsFile("const { JWT_SECRET = 'k3Jq9vXz2LmP8wRt' } = process.env;"), 1],
    [
      hardcodedSecret,
      goFile(
        'type Config struct {\n\tJWTSecret string `env:"JWT_SECRET" envDefault:"k3Jq9vXz2LmP8wRt"`\n}',
      ),
      1,
    ],
    [
      hardcodedSecret,
      goFunc(
        'key() string',
        'key := os.Getenv("JWT_SECRET")\nif key == "" {\n\tkey = "k3Jq9vXz2LmP8wRt"\n}\nreturn key',
      ),
      1,
    ],
    [hardcodedSecret, goService(), 0],
    [swallowedError, tsFile('await fs.promises.unlink(draft).catch(() => {});'), 0],
    [swallowedError, tsFile('await orders.save(draft).catch(() => {});'), 1],
    [swallowedError, goFunc('undo()', '_, _ = conn.ExecContext(ctx, "ROLLBACK")'), 0],
    [weakHash, tsService(), 0],
  ].map(([rule, files, count]) => ({ rule, files, count })),
)('$rule.id in $files', async ({ rule, files, count }) => {
  expect(await violations(rule, files)).toHaveLength(count);
});

test('outbound calls and queries are found by where they come from', async () => {
  const code = await codeOf(
    tsFile(
      "import axios from 'axios';\naxios.get(url); cache.get(url); db.query('SELECT 1 FROM t');",
    ),
  );
  const paths = (calls) => calls.map(({ path }) => path);
  expect([paths(library.outboundCalls(code)), paths(library.queriesIn(code))]).toEqual([
    ['axios.get()'],
    ['db.query()'],
  ]);
});
