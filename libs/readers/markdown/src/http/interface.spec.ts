import { memorySnapshot } from '#testing';
import { appendRows, codeBlock, escapeText, interfaceOf, markdownTable, readMarkdown } from '..';

const parse = (text: string) => readMarkdown(memorySnapshot({ 'a.md': text }), 'a.md');
const stated = async (text: string) => interfaceOf(await parse(text));

test.each([
  ['### GET /a/:id', 'definition GET /a/{id}'],
  ['**Endpoint**: `POST /a` (SSE)', 'definition POST /a'],
  ['- `PUT /a` - replaces it', 'definition PUT /a'],
  ['| Path | Method |\n|-|-|\n| `/a` | GET/POST |', 'definition GET /a, definition POST /a'],
  ['| Item | Value |\n|-|-|\n| Method | GET |\n| Path | /a |', 'definition GET /a'],
  ['| Item | Value |\n|-|-|\n| **Path** | `GET /a` |', 'definition GET /a'],
  ['```http\nGET https://a.invalid/a?b=1 HTTP/1.1\n```', 'call GET /a'],
  ['### GET /a({id})', 'definition GET /a({id})'],
  ['Call it (GET /a).', 'mention GET /a'],
  ['Call GET /a.', 'mention GET /a'],
  ['## Alternatives\n\n- GET /a', 'mention GET /a'],
  ['## GET /a/history', 'definition GET /a/history'],
  ['## Order history\n\n- GET /a', 'definition GET /a'],
  ['| Path | Method |\n|-|-|\n| /a/* | GET |', ''],
  ['| Route | Purpose |\n|-|-|\n| /a | A page |', ''],
])('%j states "%s"', async (text, expected) => {
  const { endpoints } = await stated(text);
  expect(endpoints.map(({ kind, method, path }) => `${kind} ${method} ${path}`).join(', ')).toBe(
    expected,
  );
});

test('examples and statuses belong to the endpoint of their section', async () => {
  const { examples, statuses } = await stated(`## POST /a

Request:

\`\`\`json
{ "n": 1 }
\`\`\`

Response (201 Created):

\`\`\`json
{ "id": ... }
\`\`\`

\`\`\`http
HTTP/1.1 409 Conflict

{}
\`\`\`

## Errors

| Code | HTTP Status | When |
|-|-|-|
| SLOW | 429 after 100 calls | Too many |

| Limit | Status |
|-|-|
| 500 ms | Done |
`);
  expect(
    examples.map(({ role, status, value, endpoint }) => [role, status, value, endpoint?.path]),
  ).toEqual([
    ['request', undefined, { n: 1 }, '/a'],
    ['response', '201', undefined, '/a'],
    ['response', '409', {}, '/a'],
  ]);
  expect(statuses.map(({ status, code, endpoint }) => [status, code, endpoint?.path])).toEqual([
    ['429', 'SLOW', undefined],
    ['201', undefined, '/a'],
    ['409', undefined, '/a'],
  ]);
});

test('headers and schemas are no examples of a body', async () => {
  const blocks = ['Response headers', 'Response schema', 'Response'].map(
    (title) => `### ${title}\n\n\`\`\`json\n{}\n\`\`\`\n`,
  );
  expect((await stated(`## GET /a\n\n${blocks.join('\n')}`)).examples).toHaveLength(1);
});

test('what is written reads back the same', async () => {
  const text = 'a | *b* [c](d) <e> `f` _g_ h_i &amp; \\';
  const table = markdownTable(['A', 'B'], [[escapeText(text), '']]);
  const added = appendRows((await parse(table)).tables[0], [(header) => header]).text;
  const { tables, codeBlocks } = await parse(`${table}${added}\n\n${codeBlock('md', '```')}`);
  expect(tables[0].rows.map(({ cells }) => cells[0].text)).toEqual([text, 'A']);
  expect(codeBlocks[0].value).toBe('```');
});
