import { codeOf } from '../testing/code-of';
import { Tracer } from './tracer';

/** The analysis knows no library, so this question is all that it is told. */
async function traced(text) {
  const code = await codeOf({ 'main.ts': text });
  const asked = [];
  const tracer = new Tracer(code, {
    sourceAt(node) {
      asked.push(node);
      return node.kind === 'call' && node.name === 'source' ? { kind: 'any', name: '' } : undefined;
    },
    inputsOf: () => undefined,
    storedBy: () => [],
    passedBy: () => [],
  });
  const flows = code
    .named('call', 'sink')
    .map(({ args: [value] }) => tracer.flowsInto({ value, keys: [] }));
  return { code, flows, asked };
}

test('a flow lists its steps from the source', async () => {
  const { flows } = await traced(
    'const wrap = (x) => { return "(" + x + ")" }; const a = source(); sink(wrap(a))',
  );
  expect(flows[0][0].steps.map(({ does }) => does).filter((does) => does !== 'read')).toEqual([
    'stored',
    'passed',
    'joined',
    'returned',
  ]);
});

test("a function's body is traced once, and each call gets its own answer", async () => {
  const { flows, asked } = await traced(
    'const same = (x) => x; sink(same(source())); sink(same("a")); sink(same(source()))',
  );
  expect(flows.map(({ length }) => length)).toEqual([1, 0, 1]);
  expect(asked.filter(({ name }) => name === 'x')).toHaveLength(1);
});

test('recursion ends, and still finds the source', async () => {
  const { flows } = await traced(
    'function f(x, n) { return n ? f(x + "!", n - 1) : x } sink(f(source(), 3))',
  );
  expect(flows[0]).not.toEqual([]);
});

test('a function is whole, though it was first traced from one that it calls back', async () => {
  const { flows } = await traced(
    'const a = (x, n) => (n ? b(x) : x); const b = (x) => a(x); sink(a("k")); sink(b(source()))',
  );
  expect(flows.map(({ length }) => length)).toEqual([0, 1]);
});

test('a test is judged once for a variable, however many uses follow it', async () => {
  const code = await codeOf({ 'main.ts': `const v = source(); ${'sink(v);'.repeat(50)}` });
  let judged = 0;
  const tracer = new Tracer(code, {
    sourceAt: ({ kind, name }) =>
      kind === 'call' && name === 'source' ? { kind, name } : undefined,
    inputsOf: () => undefined,
    storedBy: () => [],
    passedBy: () => [],
    judge: () => void judged++,
  });
  for (const { args } of code.named('call', 'sink')) tracer.flowsInto({ value: args[0], keys: [] });
  expect(judged).toBe(49);
});

test('a trace that is too long is cut short, and says so', async () => {
  const chain = Array.from({ length: 500 }, (_, at) => `const v${at + 1} = v${at};`);
  const { code, flows } = await traced(
    `const v0 = source(); ${chain.join('')} sink(v500); sink(v5)`,
  );
  expect([flows.map(({ length }) => length), [...code.untraced].map(({ text }) => text)]).toEqual([
    [0, 1],
    ['v500'],
  ]);
});
