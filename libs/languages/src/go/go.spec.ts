import { faultsOf, parse, shape } from '../testing/shape';

const topLevel = async (code) => (await parse('a.go', `package p\n${code}\n`)).root.args;
const statements = async (code) => (await topLevel(`func f() {\n${code}\n}`))[0].last.children;

test.each([
  [
    'func (s *S[T]) M(a, b int, c ...x.Y) (n int, err error) {}',
    'function:M+method<()(int error)>(parameter+receiver<*(S(T))>(s) parameter<int>(a b) ' +
      'parameter+rest<[](x.Y)>(c) parameter+result<int>(n) parameter+result<error>(err) block)',
  ],
  [
    'func F[K comparable, V ~int | ~uint](K, []V) map[K]V',
    'function:F<map(K V)>(parameter<K> parameter<[](V)>)',
  ],
  [
    'func F(a [2]int, b List[int], c <-chan func() error) {}',
    'function:F(parameter<[](int)>(a) parameter<List(int)>(b) parameter<chan(func<error>)>(c) block)',
  ],
  [
    'type S struct { a, b int `x`; *sync.Mutex; List[int] }',
    'class:S(field:a<int>(string:x) field:b<int>(string:x) field:Mutex+embedded<*(sync.Mutex)> field:List+embedded<List(int)>)',
  ],
  [
    'type I interface { io.Reader; Get(id int) (*T, error) }',
    'class:I<{}(field:Reader+embedded<io.Reader> field:Get+method<func<()(*(T) error)>>)>',
  ],
  ['type ( A [N * 2]byte; B[P *T,] = []P )', 'class:A<[](byte)> class:B<[](P)>'],
  ['const ( a, b T = iota, 1; c )', 'assign:const<T>(a b iota number:1) assign:const(c)'],
])('%s', async (code, expected) => {
  expect((await topLevel(code)).map(shape).join(' ')).toBe(expected);
});

test.each([
  [
    'if v, ok := m[k]; ok {} else if (T{}) == v {}',
    'if/1(assign::=(v ok index(m k)) ok block if(binary:==(object<T> v) block))',
  ],
  [
    'for k := range []int{1} { continue }',
    'loop+items(assign:range(k object<[](int)>(number:1)) block(continue))',
  ],
  [
    'next: for i := 0; i < n; i++ { break next }',
    'loop(assign::=(i number:0) binary:<(i n) other:++(i) block(break:next))',
  ],
  [
    'switch { case a, b: f(); default: }',
    'switch(other:empty block:case/2(a b call:f(f)) block:default)',
  ],
  [
    'switch v := x.(type) { case *p.E, []int: }',
    'switch:type/1(assign::=(v assertion(x)) other:empty block:case/2(unary:*(member:E(p)) [](int)))',
  ],
  [
    'select { case v := <-in: case out <- 1: }',
    'switch:select(other:empty block:case/1(assign::=(v unary:<-(in))) block:case/1(other:send(out number:1)))',
  ],
  ['m := make(map[string]int, 2)', 'assign::=(m call:make<map(string int)>(make number:2))'],
  ['new(http.Client)', 'call:new<http.Client>(new member:Client(http))'],
  ['f([]byte(s), (*[2]int)(p), rest...)', 'call:f+rest(f s p rest)'],
  [
    'Decode[User](r); handlers[kind](r)',
    'call:Decode<User>(Decode r) call(index(handlers kind) r)',
  ],
  ['_ = []*T{{A: 1}}', 'assign:=(_ object<[](*(T))>(object<T>(property:A(number:1))))'],
  [
    '_ = map[K]V{key(): {}}',
    'assign:=(_ object<map(K V)>(property:key+computed(call:key(key) object<V>)))',
  ],
  [
    '_ = a || b && -c < d+e*s[1:]',
    'assign:=(_ binary:||(a binary:&&(b binary:<(unary:-(c) binary:+(d binary:*(e other:slice(s number:1)))))))',
  ],
  ['a /* one\n two */ b', 'a b'],
])('%s', async (code, expected) => {
  expect((await statements(code)).map(shape).join(' ')).toBe(expected);
});

test('a type is also kept as written, and a method has that of its receiver', async () => {
  const [method, variable] = await topLevel(
    'func (s *Store[T]) Get(ids ...int) {}\nvar all = []T{{}}',
  );
  expect(
    [method, method.children[1], variable.last, variable.last.first].map(({ type }) => type),
  ).toEqual(['Store', '...int', '[]T', 'T']);
});

test.each([
  ['a bad statement', 'func a() {\n\tx := := 1\n\tone()\n}\nfunc b() { two() }', 3],
  ['an open call', 'func a() {\n\tone()\n\tx(1,\n}\nfunc b() { two() }', 4],
  ['an open block', 'func a() {\n\tone()\n\nfunc b() { two() }', 3],
  ['an open string', 'func a() {\n\tx := "no end\n\tone()\n}\nfunc b() { two() }', 3],
  ['a bad declaration', 'func a() { one() }\ntype = {\n}\nfunc b() { two() }', 3],
])('%s is an error, and the code around it is read', async (_, code, line) => {
  const file = await parse('a.go', `package p\n${code}\n`);
  expect(file.all('call').map(({ name }) => name)).toEqual(['one', 'two']);
  expect(file.all('error').map(({ start }) => file.locate(start).line)).toEqual([line]);
  expect(faultsOf(file)).toEqual([]);
});
