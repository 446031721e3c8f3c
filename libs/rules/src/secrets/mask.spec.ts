import { loadMasker } from './mask';

const TOKEN = `ghp_${['k3Vq9xT7', 'mB2pZ8wR', '4nY6cJ5h', 'D1sF0gLa', 'E7uW'].join('')}`;

test.each([
  [`first\n  cloning with ${TOKEN} failed`, 'first\n  cloning with **** failed'],
  ['dial postgres://shop:hunter2@localhost/shop', 'dial postgres://shop:****@localhost/shop'],
  ['DB_PASSWORD=hunter2 go test', 'DB_PASSWORD=**** go test'],
  ['{"apiKey": "hunter2"}', '{"apiKey": "****"}'],
  ["const key = env('JWT_SECRET', 'local');", "const key = env('JWT_SECRET', '****');"],
])('%j is masked', async (text, masked) => {
  expect((await loadMasker())(text)).toBe(masked);
});

test.each([
  'password: user.password',
  'TOKEN=${TOKEN}',
  "t.Errorf('want 1')",
  'Password string `json:"password"`',
])('%j stays as it is', async (text) => {
  expect((await loadMasker())(text)).toBe(text);
});
