import { memorySnapshot } from '#testing';
import { findOperation, loadYamlWriter, newOperationId, readYamlPart, semanticVersion } from '.';

async function edited(text: string, edit: (writer, root) => { start; end; text } | undefined) {
  const made = edit(
    await loadYamlWriter(),
    await readYamlPart(memorySnapshot({ 'a.yaml': text }), 'a.yaml'),
  );
  return made && text.slice(0, made.start) + made.text + text.slice(made.end);
}

test.each([
  ['a:\n  b: 1 # why\n\n# next\nc: 2\n', 'last', 'a:\n  b: 1 # why\n  n: 0\n\n# next\nc: 2\n'],
  ['a:\n    b: |\n      text\nc: 2\n', 'last', 'a:\n    b: |\n      text\n    n: 0\nc: 2\n'],
  ['a:\n  b:\n    - 1\n\n  # end\nc: 2\n', 'last', 'a:\n  b:\n    - 1\n  n: 0\n\n  # end\nc: 2\n'],
  ['a:\n  b: 1', 'last', 'a:\n  b: 1\n  n: 0'],
  ['a:\n  b: 1\n', 'first', 'a:\n  n: 0\n  b: 1\n'],
  ['a: {}\n', 'last', 'a:\n  n: 0\n'],
  ['{"a": {"b": 1}}', 'last', '{"a": {"n":0,"b": 1}}'],
  ['a: &shared\n  b: 1\nc: *shared\n', 'last', undefined],
])('adds an entry to %j, %s', async (text, where, expected) => {
  expect(
    await edited(text, (writer, root) => writer.addEntries(root.at('a'), { n: 0 }, where)),
  ).toBe(expected);
});

test('a replaced value keeps its quotes and its comment', async () => {
  expect(
    await edited('a: "1" # why\n', (writer, root) => writer.replaceText(root.at('a'), '2.0.0')),
  ).toBe('a: "2.0.0" # why\n');
});

test('a literal path wins over a template, and a server path may stand before it', () => {
  const operations = ['/orders/{id}', '/orders/new'].map((path) => ({
    method: 'GET',
    path,
    webhook: false,
  }));
  const found = (path: string) =>
    findOperation({ operations, basePaths: ['/v1'] }, 'GET', path)?.path;
  expect(['/orders/new', '/v1/orders/7', '/orders/{key}', '/orders'].map(found)).toEqual([
    '/orders/new',
    '/orders/{id}',
    '/orders/{id}',
    undefined,
  ]);
});

test('operation ids are unique, and versions have three numbers', () => {
  expect(newOperationId('GET', '/api/v1/orders/{id}', new Set(['getOrdersById']))).toBe(
    'getOrdersById2',
  );
  expect(['v2', 1.5, '1.2.3-beta', '2026-01-01'].map(semanticVersion)).toEqual([
    '2.0.0',
    '1.5.0',
    '1.2.3',
    undefined,
  ]);
});
