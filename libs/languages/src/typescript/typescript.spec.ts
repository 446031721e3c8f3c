import { faultsOf, parse, shape } from '../testing/shape';

test.each([
  ['a?.b?.[c]?.(...d)', 'call+optional(index+optional(member:b+optional(a) c) unary:...(d))'],
  [
    'new A<T>(sql`a${b}`, /x/g)',
    'call:A+new<T>(A call:sql+tagged(sql template:a${}(b)) regex:/x/g)',
  ],
  ['await db.get<Row>(id as string)!', 'unary:await(assertion(call:get<Row>(member:get(db) id)))'],
  [
    'const a = 1, { b, c: d = 2, e = 3, ...f } = g',
    'assign:const(a number:1) assign:const(pattern(b property:c(d number:2) assign:default(e number:3) f+rest) g)',
  ],
  [
    'let [, a]: readonly T[] | null = b',
    'assign:var<|([](T) null)>(pattern+positional(other:empty a) b)',
  ],
  [
    'x = { a, [b]: c, get d() {} } as T',
    'assign:=(x object<T>(property:a(a) property+computed(b c) function:d+method+getter(block)))',
  ],
  [
    'if (a, b); else var c, d',
    'if(other:sequence(a b) other:empty other:sequence(assign:var(c) assign:var(d)))',
  ],
  [
    'for (const a of b) continue; for (a in b);',
    'loop+items+declares(a b continue) loop+keys(a b other:empty)',
  ],
  ['do a++; while (b)', 'loop:do(b other:++(a))'],
  ['switch (a) { case 1: b; default: }', 'switch(a block:case/1(number:1 b) block:default)'],
  ['try {} catch (e) {} finally {}', 'try(block catch+declares(e block) block)'],
  [
    'async (a?: A.B, b = 1, ...c): Promise<void> => a',
    'function+async+arrow<Promise(void)>(parameter+optional<A.B>(a) parameter+optional(b number:1) parameter+rest(c) a)',
  ],
  [
    'class A extends B<T> implements C { static a?: 1; constructor(@I() private b: D) {} }',
    'class:A<class(B+embedded(T) C)>(B field:a+optional+static<literal(number:1)> ' +
      'function:constructor+method(parameter+field<D>(decorator:I(call:I(I)) b) block))',
  ],
  [
    'interface A extends B { a?: typeof c; m(): D }',
    'alias:A<{}(field:B+embedded<B> field:a+optional<typeof(c)> field:m+method<func<D>>)>',
  ],
  [
    'type A = (() => B) & keyof C; enum E { a = 1 }',
    'alias:A<&(func<B> ?)> class:E+enum(property:a(number:1))',
  ],
  ['declare const a: 1; function f(a): void; function f() {}', 'function:f(block)'],
  [
    '<A.B c="d" {...e}><p>{f}</p></A.B>',
    'other:jsx(member:B(A) string:d unary:...(e) other:jsx(f))',
  ],
])('%s', async (code, expected) => {
  const file = await parse('a.tsx', code);
  expect([file.root.children.map(shape).join(' '), faultsOf(file)]).toEqual([expected, []]);
});

test('a range holds only the node itself, after any characters', async () => {
  const file = await parse(
    'a.ts',
    "'é😀';\n@A() export class K { @B() /* c */ async m(@C() p?: (T)) {}\n@D() f: T; }",
  );
  const [parameter] = file.all('parameter');
  expect([
    file.all('function')[0].text,
    parameter.last.text,
    parameter.type,
    file.all('field')[0].text,
  ]).toEqual(['async m(@C() p?: (T)) {}', 'p', '(T)', '@D() f: T']);
  expect(file.all('export')[0].text).toMatch(/^@A/);
});

test.each([
  [
    'export const { a, b: [c] } = x; export type T = 1; export declare function d(): void',
    'a=a c=c T=T d=d',
  ],
  [
    "export { a as b }; export { c as d } from 'm'; export * from 'n'; export * as e from 'o'",
    'b=a d=m#c *=n#* e=o#*',
  ],
  ['export default function run() {}', 'default=run'],
  ['export default { a }', 'default=object'],
  ['export namespace N { export const inner = 1 }', 'N=N'],
  [
    "module.exports = { a, b: 1, c() {}, ...require('m') }",
    'default=object a=a b=number c=function *=m#*',
  ],
  [
    'exports.a = exports.b = void 0; exports.a = f; module.exports["b"] = () => 1',
    'a=f b=function',
  ],
  ['exports = module.exports = app; function f(exports) { exports.no = 1 }', 'default=app'],
])('what %s exports', async (code, expected) => {
  const { exports } = await parse('a.ts', code);
  const describe = ({ name, local, value, from }) =>
    `${name}=${local ?? value?.kind ?? `${from.specifier}#${from.member}`}`;
  expect(exports.map(describe).join(' ')).toBe(expected);
});

test('an import says what it binds, and whether it loads anything', async () => {
  const { imports } = await parse(
    'a.ts',
    "import a, { type B, c as d } from 'node:m'; import * as e from 'n' with { type: 'json' }; " +
      "import f = require('o'); export type { G } from 'p'; import('q')",
  );
  const describe = ({ module, member, local, isType, isNamespace }) =>
    `${local}=${module}#${isNamespace ? '*' : member}${isType ? '?' : ''}`;
  expect(imports.map(describe).join(' ')).toBe('a=m# B=m#B? d=m#c e=n#* f=o# =p#? =q#');
});

test.each([
  ['a bad line', 'one();\nfunction f() {\n  const = 1;\n  two();\n}', [3]],
  ['a bad statement', 'one();\nif (a b) {\n  lost();\n}\ntwo();', [2]],
  ['an open function', 'one();\ntwo();\nfunction f() {\n  lost();\n', [3]],
  ['a stray character', 'one();\n\u001b[0m\ntwo();', [2]],
  ['an open comment', 'one();\n/* no end\ntwo();', [2]],
  ['a damaged byte', 'one();\n\ufffd\ntwo();', [2]],
  ['two faults', 'a b;\none();\nc d;\ntwo();', [1, 3]],
  ['a fault that loses nothing', 'one();\nreturn two();', []],
])('after %s, the rest is read', async (_, code, lines) => {
  const file = await parse('a.ts', code);
  expect(file.all('call').map(({ name }) => name)).toEqual(['one', 'two']);
  expect(file.all('error').map(({ start }) => file.locate(start).line)).toEqual(lines);
});

test('code that cannot be parsed keeps its comments, and the strings that it names', async () => {
  const file = await parse(
    'a.ts',
    "{{{ // note\n  const key: string = 'one';\n  f({ 'pass': 'two' }",
  );
  expect(file.all('error')[0].children.map(shape)).toEqual([
    'assign:=(key string:one)',
    'string:pass',
    'property:pass(string:two)',
  ]);
  expect(file.all('comment').map(({ text }) => text)).toEqual(['// note']);
});

test('JavaScript that would read otherwise as TypeScript is parsed', async () => {
  expect(
    (await parse('a.js', 'x = a ? (b) : c => d;\nvar type = 1, as = type < as > 2;')).all('error'),
  ).toEqual([]);
});
