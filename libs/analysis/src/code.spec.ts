import { locationOf } from '#languages';
import { codeOf } from './testing/code-of';

test.each([
  ["import * as web from 'node:http'; web.probe()", 'http#probe'],
  ["import { probe as run } from 'kit'; run?.<string>()", 'kit#probe'],
  ["const { inner: { probe: run } } = require('kit'); run()", 'kit#inner.probe'],
  ["import make from 'kit'; const app = await make(); (app as App)!.probe()", 'kit#().probe'],
  [
    "import { Kit } from 'kit'; class A { constructor(private kit: Kit) {} f() { this.kit.probe() } }",
    'kit#Kit.probe',
  ],
  ["import kit from 'kit'; function f(kit) { kit.probe() }", 'kit.probe'],
  ["import { client } from '@/client'; client.probe()", 'kit#create().probe'],
])('the last call of %s comes from %s', async (text, origin) => {
  const code = await codeOf({
    'a.ts': text,
    'src/client/index.ts': "export * from './kit.js';",
    'src/client/kit.ts': "import kit from 'kit'; export const client = kit.create();",
  });
  expect(code.callee(code.files[0].all('call').at(-1))).toBe(origin);
});

test.each([
  ['import web "net/http"\nfunc f() { web.Probe(x) }', 'net/http#Probe'],
  [
    'import "example.com/go-kit/v3"\nfunc f() { k, err := kit.New[T]()\nk. // next\nProbe() }',
    'example.com/go-kit#New().Probe',
  ],
  ['import "database/sql"\nfunc f(a, db *sql.DB) { (*db).Probe() }', 'database/sql#DB.Probe'],
  [
    'import "example.com/acme-routing"\nfunc f() { routing.Probe() }',
    'example.com/acme-routing#Probe',
  ],
  ['func (s *Store) f() { s.db.Probe() }', 'database/sql#DB.Probe'],
  ['import "net/http"\nfunc f(http Fake) { http.Probe() }', 'http.Probe'],
])('the call in %j comes from %s', async (text, origin) => {
  const code = await codeOf({
    'a.go': `package a\n${text}`,
    'b.go': 'package a\nimport "database/sql"\ntype Store struct { db *sql.DB }',
  });
  expect(code.named('call', 'Probe').map((call) => code.callee(call))).toEqual([origin]);
});

test('Go arguments keep their places around types, comments and strings that look like code', async () => {
  const code = await codeOf({
    'a.go':
      'package a\nimport "shop/keys"\nvar x pkg.T = f(/* a, b */ []byte("c // d"), `e"`, -1.5e3, keys.Name+"!", nil)',
    'keys/k.go': 'package keys\nconst Name = "n"',
  });
  const [{ args, parent }] = code.named('call', 'f');
  expect(args.map((arg) => code.stringOf(arg) ?? arg.text)).toEqual([
    'c // d',
    'e"',
    '-1.5e3',
    'n!',
    'nil',
  ]);
  expect([parent.type, parent.targets.map(({ name }) => name)]).toEqual(['pkg.T', ['x']]);
});

test('columns count UTF-16 units', async () => {
  const code = await codeOf({
    'a.go': 'package a\nvar é = "😀" + run()',
    'a.ts': "\nlet é = '😀' + run()",
  });
  expect(code.named('call', 'run').map(locationOf)).toMatchObject([
    { line: 2, column: 16 },
    { line: 2, column: 16 },
  ]);
});

test('a name that is defined by itself does not hang', async () => {
  const code = await codeOf({ 'a.ts': 'const a = b.c; const b = a.d; a.probe(b + a);' });
  const [call] = code.all('call');
  expect([code.callee(call), code.stringOf(call.args[0])]).toEqual(['a.probe', undefined]);
});
