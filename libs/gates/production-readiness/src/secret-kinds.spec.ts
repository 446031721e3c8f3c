import { tsFile } from '#rules';
import { audit, go } from './testing/audit';

const RANDOM = ['t8Rw2', 'Lq6Zc', '9Hn4V', 'b7Xd3', 'Km5P'].join('');
const HOOK = ['https://hooks.slack', 'com/services'].join('.');
const beside = (path, text) => ({ 'index.js': '', [path]: text });
const goMain = (imports, code) => ({ 'main.go': go(imports, code) });
const JWT = 'github.com/golang-jwt/jwt/v5';

const CASES = {
  'a block': {
    'a sentinel that signs': tsFile("export const key = process.env.JWT_SECRET || 'not-a-secret';"),
    'a sentinel that admits callers': tsFile(
      "const key = process.env.API_KEY || 'none';\nexport const admits = (given) => given === key;",
    ),
    "an administrator's password": tsFile(
      "export const word = process.env.ADMIN_PASSWORD ?? 'admin';",
    ),
    'a chosen database password': tsFile(
      "export const word = process.env.DB_PASSWORD ?? 'hunter2';",
    ),
    'a key for jose': tsFile(
      "import { SignJWT } from 'jose';\nconst text = 'kiln-signing';\nnew SignJWT({}).setIssuedAt().sign(new TextEncoder().encode(text));",
    ),
    "a helper's argument": tsFile(
      "const issue = (claims, key) => jwt.sign(claims, key);\nissue({}, 'kiln-local');",
    ),
    "a class's field": tsFile(
      "export class A {\n  k = 'kiln-local';\n  issue() { return jwt.sign({}, this.k); }\n}",
    ),
    'a fallback of any name that signs': tsFile("jwt.sign({}, process.env.SIGNER || 'unset-key');"),
    'a list of cookie keys': tsFile(
      "import session from 'cookie-session';\nuse(session({ keys: ['kiln-one'] }));",
    ),
    "a plugin's option": tsFile(
      "import plugin from '@fastify/jwt';\napp.register(plugin, { secret: 'kiln' });",
    ),
    'a constant turned into bytes': goMain(
      'crypto/hmac',
      'const word = "kiln"\nvar mac = hmac.New(digest, []byte(word))',
    ),
    'the key that a callback returns': goMain(
      JWT,
      'func read(text string) { jwt.Parse(text, func(*jwt.Token) (any, error) { return []byte("kiln"), nil }) }',
    ),
  },
  'a warning': {
    'a token for telemetry': tsFile(`const mixpanelToken = '${RANDOM}';`),
    'a password of words': beside('deploy/prod.yaml', 'env:\n  DB_PASSWORD: Basalt4Crane7Spire!\n'),
    'a short chosen password': beside('config/prod.json', '{ "password": "Winter24!" }'),
    'a password with a dollar sign': beside('prod.yaml', 'password: Copper$Finch9Tower\n'),
    'a phrase': beside('config/prod.toml', 'password = "amber-river-piano-42"'),
    "a role's password": beside(
      'db/roles.sql',
      `ALTER USER app WITH ENCRYPTED PASSWORD '${RANDOM}';`,
    ),
    "MySQL's form of it": beside(
      'db/users.sql',
      `CREATE USER 'app'@'%' IDENTIFIED BY '${RANDOM}';`,
    ),
    'a shell variable': beside('deploy.sh', `export DB_PASSWORD="${RANDOM}"\n`),
    'a Terraform argument': beside('main.tf', `resource "db" "a" {\n  password = "${RANDOM}"\n}\n`),
    'a real webhook in a test': beside(
      'a.test.ts',
      `post('${HOOK}/T04ABCDEF/B05ABCDEF/${RANDOM}');`,
    ),
  },
  nothing: {
    'a sentinel for another service': tsFile(
      "send({ key: process.env.DEPOT_API_KEY || 'NOT-CONFIGURED' });",
    ),
    'a sentinel in Go': goMain('os', 'var key = getEnv("DEPOT_TOKEN", "unset")'),
    "a local database's password": tsFile(
      "connect({ password: process.env.POSTGRES_PASSWORD || 'postgres' });",
    ),
    "a second variable's name": goMain(
      'os',
      'var word = firstEnv("SMTP_PASSWORD", "MAIL_PASSWORD")',
    ),
    'a translation': tsFile("export default { 'form.password': 'salasana' };", 'src/locales/fi.ts'),
    'a label among labels': goMain(
      'fmt',
      'var de = map[string]string{"user": "Benutzer", "password": "Kennwort"}',
    ),
    'a default that the settings overwrite': goMain(
      'crypto/hmac',
      'type S struct{ K string `env:"K"` }\nvar s = &S{K: "local"}\nfunc (s *S) m() { hmac.New(h, []byte(s.K)) }',
    ),
    "a cookie's name": tsFile(
      "import session from 'koa-session';\nuse(session({ key: 'kiln.sid' }));",
    ),
    'a short webhook': beside('a.test.ts', `post('${HOOK}/T0/B0/Z');`),
    'a made-up Slack token': tsFile(`show('${['xoxb', '1234', 'token'].join('-')}');`),
    "a secret's name in Kubernetes": beside('deploy/app.yaml', 'secret: ledger-tls-v2\n'),
    'a reference in Terraform': beside('main.tf', 'password = random_password.db2.result\n'),
    'a variable in SQL': beside('db/roles.sql', "CREATE ROLE app PASSWORD '${APP_PASSWORD}';"),
  },
};

describe.each(Object.entries(CASES))('%s for', (expected, cases) => {
  test.each(Object.entries(cases))('%s', async (_, files) => {
    const { findings } = await audit(files, { dimensions: 37 });
    expect(
      findings.map(({ blocking }) => (blocking ? 'a block' : 'a warning')).join() || 'nothing',
    ).toBe(expected);
    expect(JSON.stringify(findings)).not.toContain(RANDOM);
  });
});
