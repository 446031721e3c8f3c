import { audit } from './testing/audit';

const SECRET = ['k3Vq9xT7', 'mB2pZ8wR', '4nY6cJ5h'].join('');

test.each([
  ['src/a.ts', `export function f( {\n  const apiKey = '${SECRET}';\n`],
  ['src/a.ts', `{{{\nconnect({ password: '${SECRET}' }`],
  ['a.go', `package a\nvar ( password = "${SECRET}"\n func`],
])('%s is noted where it cannot be parsed, and its secret is found: %j', async (path, text) => {
  const { notes, findings } = await audit({ [path]: text });
  expect(notes.join()).toContain(
    `could not be parsed, so findings near it may be missing: ${path}:`,
  );
  expect(findings.filter(({ rule }) => rule.endsWith('hardcoded-secret'))).toMatchObject([
    { file: path, line: 2 },
  ]);
});
