import { review } from './testing/review';

const STORE = {
  'store.ts': 'export const find = (by) => db.query(`SELECT id FROM orders ORDER BY ${by}`);\n',
};
const server = (...handlers) => ({
  'main.ts': [
    "import express from 'express';\nimport { find } from './store';\nconst app = express();",
    ...handlers.map((body, at) => `app.get('/${at}', (req) => { ${body} });`),
  ].join('\n'),
});
const OPEN = 'find(req.query.sort);';
const GUARDED = `if (!['id'].includes(req.query.sort)) return; ${OPEN}`;

test.each([
  ['passes a request to an old query', ["find('id');"], [OPEN], ['sort']],
  ['removes the check', [GUARDED], [OPEN], ['sort']],
  ['adds a second input to a query that was open', [OPEN], [OPEN, 'find(req.body.by);'], ['by']],
  ['only moves an old path', [OPEN], ["find('id');", OPEN], []],
  ['adds a checked path', [], [GUARDED], []],
])('a change that %s', async (_, before, after, inputs) => {
  const { findings } = await review({ ...STORE, ...server(...before) }, server(...after));
  const found = findings.filter(({ rule }) => rule === 'review/sql-interpolation');
  expect(
    found.map(({ file, blocking, message, flow }) => [
      file,
      blocking,
      /"(\w+)"/.exec(message)[1],
      flow[0].file,
    ]),
  ).toEqual(inputs.map((input) => ['store.ts', true, input, 'main.ts']));
});

test('a secret on the line of a query that did not change is not quoted', async () => {
  const store = STORE['store.ts'].replace(
    'db.query',
    "connect({ password: 'k3Jq9vXz2LmP8wRt' }).query",
  );
  const result = await review({ 'store.ts': store, ...server() }, server(OPEN));
  expect(result.findings.map(({ rule }) => rule)).toContain('review/sql-interpolation');
  expect(JSON.stringify(result)).not.toContain('k3Jq9vXz2LmP8wRt');
});
