import { nameOfFunction } from '#languages';
import { conditionsAt } from '../control/conditions';
import { codeOf } from '../testing/code-of';

const probed = (code) => code.named('call', 'probe')[0];
const LIBRARY = {
  'lib/index.ts':
    "export * from './a'; export { b as renamed } from './b'; export * as all from './a';",
  'lib/a.ts': 'export function a() {}',
  'lib/b.ts': 'export const b = () => {}; export default function main() {}',
  'lib/old.js': 'function c() {}\nmodule.exports = { c, d() {} };',
};

test.each([
  ["import { a } from './lib'; probe(a)", ['a']],
  ["import { renamed } from './lib'; probe(renamed)", ['b']],
  ["import { all } from './lib'; probe(all.a)", ['a']],
  ["import any from './lib/b'; probe(any)", ['main']],
  ["const { c } = require('./lib/old'); probe(c)", ['c']],
  ["probe(require('./lib/old').d)", ['d']],
  ['class A { m() {} } class B extends A {} probe(new B().m.bind(null))', ['m']],
  ['class A { m() {} } class B { constructor(private a: A) {} n() { probe(this.a.m) } }', ['m']],
  [
    'class A { m() {} } class B { constructor(a) { this.a = a } n() { probe(this.a.m) } } new B(new A())',
    ['m'],
  ],
  [
    'interface I { m(): void } class A implements I { m() {} } class C { m() {} } (i: I) => probe(i.m)',
    ['m'],
  ],
  [
    'const make = () => ({ ...{ m() {} } }); (made: ReturnType<typeof make>) => probe(made.m)',
    ['m'],
  ],
  ['function f() {} function g() {} probe(flag ? f : g)', ['f', 'g']],
  ['class A extends B {} class B extends A {} probe(new A().m)', []],
])('in %s it stands for %j', async (text, names) => {
  const code = await codeOf({ 'main.ts': text, ...LIBRARY });
  expect(code.functionsOf(probed(code).args[0]).map(nameOfFunction)).toEqual(names);
});

test('a Go interface stands for the types that have all its methods, with the same results', async () => {
  const code = await codeOf({
    'a.go': `package a
      type Store interface { Get() error; Put() }
      type whole struct{}; func (whole) Get() error { return nil }; func (*whole) Put() {}
      type half struct{}; func (half) Get() error { return nil }
      type other struct{}; func (other) Get() int { return 0 }; func (other) Put() {}
      type Service struct { Store }
      func run(s *Service) { s.Get() }`,
  });
  const [call] = code.named('call', 'Get');
  expect(code.calleesOf(call).map(({ type }) => type)).toEqual(['whole']);
  expect(code.named('function', 'Get').map((fn) => code.callersOf(fn).length)).toEqual([1, 0, 0]);
});

test.each([
  [
    "import { Client } from 'kit'; class Db extends Client {} (db: Db) => probe(db.run)",
    'kit#Client.run',
  ],
  ["import kit from 'kit'; const open = () => kit(); probe(open().run)", 'kit#().run'],
  ["import { promisify } from 'util'; import { run } from 'kit'; probe(promisify(run))", 'kit#run'],
  ['const fetch = () => {}; probe(fetch)', ''],
  ['const get = fetch; probe(get)', 'fetch'],
])('in %s it comes from %j', async (text, origin) => {
  const code = await codeOf({ 'main.ts': text });
  expect(code.foreignOrigin(probed(code).args[0])).toBe(origin);
});

test.each([
  ['function f(x = 1) { probe(x) } f(2); f(flag ? 3 : 4)', ['1', '2', '3', '4']],
  ['const f = () => 1; let x = f(); x = 2; probe(x)', ['1', '2']],
  ['class A { n = 1; set() { this.n = 2 } get() { probe(this.n) } }', ['1', '2']],
  ['for (const { n } of [{ n: 1 }, { n: 2 }]) probe(n)', ['1', '2']],
  ['function run(work) { work(1) } run((x) => probe(x))', ['1']],
])('in %s it may hold %j', async (text, values) => {
  const code = await codeOf({ 'main.ts': text });
  expect(
    code
      .valuesOf(probed(code).args[0])
      .map((node) => node.text)
      .sort(),
  ).toEqual(values);
});

test.each([
  ['if (a) { probe() }', ['a']],
  ['if (a) log(); else b && probe()', ['!a', 'b']],
  ['if (a) return; else if (b) throw e; if (c) log(); probe()', ['!a', '!b']],
  ['if (a) { if (b) return; } probe()', []],
  ['switch (a) { case 1: break; default: return } probe()', ['a']],
])('in %s the tests %j are known', async (text, known) => {
  const code = await codeOf({ 'main.ts': `function f() { ${text} }` });
  const shown = conditionsAt(probed(code)).map(({ test, holds }) => (holds ? '' : '!') + test.text);
  expect(shown.sort()).toEqual(known);
});
