import { tsFile, tsService } from '#rules';
import { audit } from './testing/audit';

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
  const result = await audit(files);
  expect(
    result.findings.filter(({ rule }) => rule.includes('secret')).map(({ blocking }) => blocking),
  ).toContain(blocks);
  expect(JSON.stringify(result)).not.toContain(secret);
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
