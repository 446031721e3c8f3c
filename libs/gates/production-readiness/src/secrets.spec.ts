import { tsFile, tsService } from '#rules';
import { audit, auditAll, go } from './testing/audit';

const RANDOM = ['k3Vq9xT7', 'mB2pZ8wR', '4nY6cJ5h', 'D1sF0gLa', 'E7uW'].join('');
const GITHUB = `ghp_${RANDOM}`;
const KEY_BODY = `MIIEow${RANDOM.repeat(8)}`;
const pem = (separator) =>
  [
    '-----BEGIN RSA PRIVATE',
    ' KEY-----',
    separator,
    KEY_BODY,
    separator,
    '-----END RSA PRIVATE',
    ' KEY-----',
  ].join('');

test.each([
  ['a token in code', tsFile(`connect('${GITHUB}');`), RANDOM, true],
  [
    'a token beside another fault',
    tsService(`fetch(url, { headers: { a: '${GITHUB}' } }); // TODO: x`),
    RANDOM,
    true,
  ],
  [
    'a token beside a stale suppression',
    tsFile(`use('${GITHUB}'); // gates-ignore readiness/open-cors: old`),
    RANDOM,
    true,
  ],
  [
    'a token past the cut of a long line',
    tsFile(`use('${'a '.repeat(190)}', '${GITHUB}');`),
    RANDOM.slice(0, 6),
    true,
  ],
  [
    'a short fallback on a line of its own',
    tsService(
      "const key = process.env.JWT_SECRET ||\n  'pw1' + fetch(url);\nconst other = process.env.API_KEY ||\n  'pw1';",
    ),
    "  'pw1';",
    true,
  ],
  [
    'a password in a URL',
    tsFile(`connect('postgres://shop:${RANDOM}@db.shop.io/shop');`),
    RANDOM,
    true,
  ],
  ['a key file', { 'certs/server.pem': pem('\n') }, KEY_BODY.slice(0, 20), true],
  [
    'a key in JSON',
    { 'index.js': '', 'account.json': `{ "private_key": "${pem('\\n')}" }` },
    KEY_BODY.slice(0, 20),
    true,
  ],
  ['a key on one line of code', tsFile(`load('${pem('\\n')}');`), KEY_BODY.slice(0, 20), true],
  [
    'an npm token',
    { 'index.js': '', '.npmrc': `//registry.example/:_authToken=${RANDOM}` },
    RANDOM,
    true,
  ],
  [
    'an AWS key in a usage text',
    tsFile(`usage('export AWS_SECRET_ACCESS_KEY=${RANDOM}x7Qp now');`),
    'E7uW',
    true,
  ],
  ['a key among stubs', { 'cmd/stub/rsa.key': pem('\n') }, KEY_BODY.slice(0, 20), false],
  [
    'a long Slack token',
    tsFile(`use('xapp-1-A0123456789-123456789012-${RANDOM}${RANDOM}');`),
    'E7uW',
    true,
  ],
  ['an env file', { '.env': `STRIPE_SECRET_KEY=${RANDOM}` }, RANDOM, true],
  [
    'a workflow',
    { 'index.js': '', '.github/workflows/a.yml': `env:\n  A: ${GITHUB}\n` },
    RANDOM,
    true,
  ],
  [
    'a compose file',
    {
      'index.js': '',
      'compose.yaml': `services:\n  a:\n    environment:\n      - DB_PASSWORD=${RANDOM}\n`,
    },
    RANDOM,
    false,
  ],
  ['a Dockerfile', { Dockerfile: `FROM a:1\nUSER a\nENV API_KEY ${RANDOM}\n` }, RANDOM, false],
  ['a test', tsFile(`use('${GITHUB}');`, 'a.test.ts'), RANDOM, false],
])('%s is found, and is nowhere in the result', async (_, files, secret, blocks) => {
  const result = await auditAll(files);
  expect(
    result.findings.filter(({ rule }) => rule.includes('secret')).map(({ blocking }) => blocking),
  ).toContain(blocks);
  expect(JSON.stringify(result)).not.toContain(secret);
});

const V = `'${RANDOM}'`;
const goMain = (imports, code) => ({ 'main.go': go(imports, code.replaceAll("'", '"')) });

test.each([
  ['nothing', 'a version in a payload', tsFile(`export const paid = { version_token: ${V} };`)],
  ['nothing', 'a place in a list', tsFile(`const continuationToken = ${V};`)],
  [
    'nothing',
    'a sync token given to a library',
    tsFile(`import { list } from 'calendar';\nlist({ syncToken: ${V} });`),
  ],
  ['nothing', 'a request id in Go', goMain('fmt', `var in = Input{IdempotencyToken: ${V}}`)],
  ['nothing', 'a cursor in JSON', { 'index.js': '', 'a.json': `{ "cursor_token": "${RANDOM}" }` }],
  [
    'a warning',
    'a bare token in a payload',
    tsFile(`export const event = { body: { token: ${V} } };`),
  ],
  [
    'a warning',
    'a token of an unknown sort',
    tsFile(`export const paid = { receiptToken: ${V} };`),
  ],
  ['a block', "the program's own token", tsFile(`export const chatToken = ${V};`)],
  ['a block', 'a constant in Go', goMain('fmt', `const ChatToken = ${V}`)],
  ['a block', "a class's own token", tsFile(`export class A { private chatToken = ${V}; }`)],
  ['a block', "a service's token in data", tsFile(`export const team = { slackToken: ${V} };`)],
  ['nothing', "a coin's address", tsFile(`const coinToken = '0x${'7Fa2c9E41b'.repeat(4)}';`)],
  ['a warning', 'a sync token in capitals', tsFile(`export const SYNC_TOKEN = ${V};`)],
  [
    'a warning',
    'a sync token among variables',
    { 'index.js': '', 'app.yaml': `env:\n  SYNC_TOKEN: ${RANDOM}\n` },
  ],
  ['a warning', 'an API key in fixtures', tsFile(`export const apiKey = ${V};`, 'src/fixtures.ts')],
  [
    'a warning',
    'a payload for our own function',
    tsFile(`import { add } from './a';\nadd({ token: ${V} });`),
  ],
  ['a warning', 'a sync token in an env file', { '.env': `SYNC_TOKEN=${RANDOM}` }],
  ['a warning', 'a first cursor', tsFile("const from = process.env.RESUME_TOKEN ?? 'start';")],
  [
    'a warning',
    'the start of a key',
    tsFile(`show('${pem('\\n').replace(KEY_BODY, KEY_BODY.slice(0, 48))}');`),
  ],
  [
    'a warning',
    'a key with an ellipsis',
    tsFile(`show('${pem('\\n').replace(KEY_BODY, `${KEY_BODY.slice(0, 70)}...`)}');`),
  ],
  ['a warning', 'a key in a file of mocks', tsFile(`load('${pem('\\n')}');`, 'src/mock.ts')],
  [
    'a block',
    'the shortest key',
    tsFile(`load('${pem('\\n').replace(KEY_BODY, KEY_BODY.slice(0, 64))}');`),
  ],
  [
    'a block',
    'an access token in a payload',
    tsFile(`export const grant = { access_token: ${V} };`),
  ],
  ['a block', "a sync service's API token", tsFile(`const syncApiToken = ${V};`)],
  ['a block', 'a variable named token', tsFile(`const token = ${V};`)],
  ['a block', 'a constant in capitals', tsFile(`export const SLACK_TOKEN = ${V};`)],
  ['a block', 'a setting', tsFile(`export const config = { slack: { token: ${V} } };`)],
  [
    'a block',
    'a file of settings',
    tsFile(`export default { token: ${V} };`, 'src/config/slack.ts'),
  ],
  [
    'a block',
    "a client's option",
    tsFile(`import { App } from 'chat';\nnew App({ token: ${V} });`),
  ],
  [
    'a block',
    "a client's options by name",
    tsFile(`import { App } from 'chat';\nconst a = { token: ${V} };\nnew App(a);`),
  ],
  [
    'a block',
    "a client's argument",
    tsFile(`import { App } from 'chat';\nconst chat = { token: ${V} };\nnew App(chat.token);`),
  ],
  [
    'a block',
    'a shorthand option',
    tsFile(`import { App } from 'chat';\nconst chatToken = ${V};\nnew App({ chatToken });`),
  ],
  [
    'a block',
    'a bearer token',
    tsFile(`const syncToken = ${V};\nsend({ a: \`Bearer \${syncToken}\` });`),
  ],
  [
    'a block',
    'a header in Go',
    goMain(
      'net/http',
      `const chatToken = ${V}\nfunc sign(r Request) { r.Header.Set('Authorization', 'token '+chatToken) }`,
    ),
  ],
  [
    'a block',
    'a client in Go',
    goMain('example.org/chat', `var c = chat.New(&chat.Params{Token: ${V}})`),
  ],
  ['a block', 'any other token in an env file', { '.env': `SLACK_TOKEN=${RANDOM}` }],
])('%s for %s', async (expected, _, files) => {
  const { findings } = await audit(files, { dimensions: 37 });
  const outcomes = findings.map(({ blocking }) => (blocking ? 'a block' : 'a warning'));
  expect(outcomes.join() || 'nothing').toBe(expected);
  expect(JSON.stringify(findings)).not.toContain(RANDOM);
});

test('a file named fixtures is still audited', async () => {
  const code = 'export const find = (req) => db.query(`SELECT a FROM b WHERE c = ${req.query.c}`);';
  expect(JSON.stringify((await audit(tsFile(code, 'src/fixtures.ts'))).fired)).toContain(
    'sql-interpolation',
  );
});

test('the header of a key, with no key after it, is no secret', async () => {
  const header = pem('\n').split('\n')[0];
  expect((await audit(tsFile(`text.replace('${header}', '');`), { dimensions: 37 })).fired).toEqual(
    [],
  );
});

test('a secret is masked in other findings when its own rule is off', async () => {
  const result = await audit(tsService("fetch(url + jwt.sign(claims, 'shh'));"), {
    dimensions: 36,
  });
  expect(result.findings.find(({ source }) => source).source).toBe(
    "fetch(url + jwt.sign(claims, '****'));",
  );
});

test('a secret keeps its fingerprint when it moves, and a new one gets another', async () => {
  const fingerprintOf = async (code) =>
    (await audit(tsFile(code), { dimensions: 37 })).findings[0].fingerprint;
  const first = await fingerprintOf(`use('${GITHUB}');`);
  expect(await fingerprintOf(`run();\nother('${GITHUB}');`)).toBe(first);
  expect(await fingerprintOf(`use('${GITHUB.replace('k3', 'm4')}');`)).not.toBe(first);
});

test('a commit is checked for secrets alone, in the staged files alone', async () => {
  const files = {
    ...tsService(`app.use(cors('${GITHUB}')); // gates-ignore readiness/open-cors: public`),
    ...tsFile(`use('${GITHUB}');`),
  };
  const scope = { kind: 'staged', changed: [{ path: 'src/main.ts', status: 'modified' }] };
  const { findings } = await audit(files, {}, { scope, committing: true });
  const whole = (await audit(files)).findings.find(({ rule }) => rule.includes('secret'));
  expect(findings).toEqual([whole]);
});
