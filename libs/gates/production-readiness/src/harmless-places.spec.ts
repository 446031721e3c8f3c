import { go } from './testing/audit';
import { handling, verdictOf } from './testing/forms';

const KEY = ['k3Vq9', 'xT7mB', '2pZ8w', 'R4nY6', 'd5Hs1'].join('');
const encoded = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
const JWT = [encoded({ alg: 'HS256', typ: 'JWT' }), encoded({ sub: 'crate-81' }), KEY + KEY].join(
  '.',
);
const script = (text, path = 'src/a.ts') => ({ 'package.json': '{}', [path]: text });

it.each([
  ['e2etest', 'silent'],
  ['linux && integration_test', 'silent'],
  ['!e2etest', 'blocks'],
  ['linux || e2etest', 'blocks'],
  ['latest', 'blocks'],
])('a key in a file built for %s: %s', async (tag, verdict) => {
  const text = `//go:build ${tag}\n\npackage shop\n\nconst apiKey = "${KEY}"\n`;
  const files = { 'go.mod': 'module shop\n', 'a.go': 'package shop\n', 'b.go': text };
  expect(await verdictOf('hardcoded-secret', files)).toBe(verdict);
});

const starts = (from) =>
  script(`import { sdk } from '${from}';\nsdk.init({ clientToken: '${KEY}' });`);
const migrates = script("process.env.JWT_SECRET ??= 'unneeded1';", 'knexfile.js');
const stack = (login) => ({
  ...script('export {};'),
  'compose.yaml': `services:\n  shop:\n    environment:\n      JWT_SECRET: ${KEY}\n      DB: postgres://${login}@db/shop\n`,
});
const built = (last) => ({
  ...handling(''),
  Dockerfile: `FROM node:22\nCOPY . .\nRUN npm ci\nRUN npm run build${last}\nCMD ["node", "a.js"]\n`,
});

it.each([
  ['hardcoded-secret', 'optional', starts('@watch/browser-logs'), 'blocks', starts('@watch/node')],
  [
    'hardcoded-secret',
    'optional',
    migrates,
    'blocks',
    { ...migrates, 'src/db.js': "import '../knexfile.js';" },
  ],
  [
    'hardcoded-secret',
    'optional',
    script(`export const a = { examples: ['/f?t=${JWT}'] };`),
    'warns',
    script(`export const a = { links: ['/f?t=${JWT}'] };`),
  ],
  ['committed-secret', 'optional', stack('shop:shop'), 'warns', stack('shop')],
  ['single-stage-image', 'optional', built(' && npm prune --omit=dev'), 'warns', built('')],
  [
    'no-tests',
    'optional',
    {
      ...handling(''),
      '.github/workflows/ci.yml': 'on: push\njobs:\n  a:\n    steps:\n      - run: go build\n',
    },
    'warns',
    handling(''),
  ],
])('%s is %s in a harmless place (%#)', async (rule, mild, harmless, strict, twin) => {
  expect([await verdictOf(rule, harmless), await verdictOf(rule, twin)]).toEqual([mild, strict]);
});

it.each([
  ['/v2/health', 'silent'],
  ['/v2/crates', 'warns'],
])('a router that compares the path with %s: %s', async (path, verdict) => {
  const code = `const probe = "${path}"
func serve(w http.ResponseWriter, r *http.Request) {\nif r.Method == "GET" && r.URL.Path == probe {\nw.WriteHeader(200)\n}\n}
func main() {\nhttp.HandleFunc("/", serve)\nhttp.ListenAndServe(":80", nil)\n}`;
  const files = { 'go.mod': 'module shop\n', 'main.go': go('net/http', code) };
  expect(await verdictOf('no-health-endpoint', files)).toBe(verdict);
});
