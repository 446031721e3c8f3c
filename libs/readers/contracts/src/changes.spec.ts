import { memorySnapshot } from '#testing';
import { breakingChanges, readContract } from '.';

const read = (value: object) =>
  readContract(memorySnapshot({ 'a.json': JSON.stringify(value) }), 'a.json');

async function changes(before: object, after: object) {
  const found = await breakingChanges(await read(before), await read(after));
  return found.map(({ certain, message }) => `${certain ? '' : 'maybe: '}${message}`);
}

async function verdict(before: object, after: object) {
  const found = await changes(before, after);
  return found.some((each) => !each.startsWith('maybe')) ? 'breaks' : found[0] ? 'maybe' : 'safe';
}

const post = (operation: object, path = '/a', rest = {}) => ({
  openapi: '3.0.3',
  paths: { [path]: { post: operation } },
  ...rest,
});
const json = (schema: object) => ({ content: { 'application/json': { schema } } });
const takes = (schema: object) => post({ requestBody: json(schema) });
const gives = (schema: object) => post({ responses: { 200: json(schema) } });
const query = (parameter: object) =>
  post({ parameters: [{ name: 'q', in: 'query', ...parameter }] });
const header = (fields?: object) => post({ responses: { 200: { headers: { ETag: fields } } } });
const [text, whole] = [{ type: 'string' }, { type: 'integer' }];
const has = (a: object, rest = {}) => ({ properties: { a }, ...rest });

// What narrows a value breaks a request, and the reverse breaks a response.
test.each([
  ['a number becomes whole', { type: 'number' }, whole, 'breaks'],
  ['null is refused', { ...text, nullable: true }, text, 'breaks'],
  ['a bound is set', {}, { maxLength: 5 }, 'breaks'],
  ['a bound rises', { minimum: 1 }, { minimum: 2 }, 'breaks'],
  ['a bound opens', { maximum: 1 }, { maximum: 1, exclusiveMaximum: true }, 'breaks'],
  ['a format shrinks', { format: 'int64' }, { format: 'int32' }, 'breaks'],
  ['a step grows', { multipleOf: 5 }, { multipleOf: 10 }, 'breaks'],
  ['a property is required', has(text), has(text, { required: ['a'] }), 'breaks'],
  ['allOf adds a demand', has(text), { allOf: [has(text), { required: ['a'] }] }, 'breaks'],
  ['an item narrows', { items: has({}) }, { items: has(text) }, 'breaks'],
  [
    'a value of a map narrows',
    { additionalProperties: {} },
    { additionalProperties: text },
    'breaks',
  ],
  ['a position narrows', { prefixItems: [{}] }, { prefixItems: [text] }, 'breaks'],
  ['an alternative goes', { oneOf: [text, whole] }, text, 'breaks'],
  [
    'a dependency grows',
    { dependentRequired: { a: ['b'] } },
    { dependentRequired: { a: ['b', 'c'] } },
    'breaks',
  ],
  ['an enum shrinks', { enum: [1, 2] }, { enum: [1] }, 'maybe'],
  ['a pattern is set', text, { ...text, pattern: '^a' }, 'maybe'],
])('%s', async (_, wide, narrow, widenedResponse) => {
  expect(await verdict(takes(wide), takes(narrow))).toBe('breaks');
  expect(await verdict(takes(narrow), takes(wide))).toBe('safe');
  expect(await verdict(gives(wide), gives(narrow))).toBe('safe');
  expect(await verdict(gives(narrow), gives(wide))).toBe(widenedResponse);
});

test.each([
  ['an operation goes', post({}), post({}, '/b'), 'breaks'],
  ['a path parameter is renamed', post({}, '/a/{id}'), post({}, '/a/{key}'), 'safe'],
  [
    'a prefix moves to the server',
    post({}, '/v1/a'),
    post({}, '/a', { servers: [{ url: 'https://a.invalid/v1' }] }),
    'safe',
  ],
  ['a parameter changes type', query({ schema: text }), query({ schema: whole }), 'breaks'],
  ['a parameter becomes any text', query({ schema: whole }), query({ schema: text }), 'safe'],
  ['a parameter is required', query({}), query({ required: true }), 'breaks'],
  ['an optional parameter comes', post({}), query({}), 'safe'],
  ['a parameter goes', query({}), post({}), 'maybe'],
  [
    'a default changes',
    query({ schema: { default: 1 } }),
    query({ schema: { default: 2 } }),
    'breaks',
  ],
  [
    'a list is written otherwise',
    query({ schema: { type: 'array' } }),
    query({ schema: { type: 'array' }, explode: false }),
    'breaks',
  ],
  ['a body is required', post({}), post({ requestBody: { required: true } }), 'breaks'],
  [
    'a media type goes',
    takes({}),
    post({ requestBody: { content: { 'text/csv': {} } } }),
    'breaks',
  ],
  ['a success goes', post({ responses: { 200: {} } }), post({ responses: { 201: {} } }), 'breaks'],
  ['an error goes', post({ responses: { 404: {} } }), post({ responses: {} }), 'safe'],
  ['a required header goes', header({ required: true }), header(), 'breaks'],
  ['a header changes type', header({ schema: whole }), header({ schema: text }), 'breaks'],
  ['a promised property goes', gives(has(text, { required: ['a'] })), gives({}), 'breaks'],
  ['an optional property goes', gives(has(text)), gives({}), 'maybe'],
  [
    'a read-only property is required',
    takes({}),
    takes(has({ readOnly: true }, { required: ['a'] })),
    'safe',
  ],
  ['other properties are refused', takes({}), takes({ additionalProperties: false }), 'breaks'],
  ['a pattern changes', takes({ pattern: 'a' }), takes({ pattern: 'b' }), 'maybe'],
  [
    'only words change',
    takes({ not: { ...text, title: 'a' } }),
    takes({ not: text, description: 'b' }),
    'safe',
  ],
  [
    'alternatives change places',
    gives({ oneOf: [text, whole] }),
    gives({ oneOf: [whole, text] }),
    'safe',
  ],
  ['credentials are asked for', post({}), post({ security: [{ key: [] }] }), 'maybe'],
  ['a JSON Schema narrows', has(text), has(whole), 'breaks'],
  ['a named schema goes', { $defs: { a: text } }, { $defs: {} }, 'breaks'],
  ['the format changes', post({}), text, 'breaks'],
])('%s', async (_, before, after, expected) => {
  expect(await verdict(before, after)).toBe(expected);
});

test('an edit to a recursive schema that operations share is one change', async () => {
  const node = { $ref: '#/components/schemas/Node' };
  const api = (id: object) => ({
    openapi: '3.1.0',
    paths: { ...gives(node).paths, '/b': gives({ items: node }).paths['/a'] },
    components: { schemas: { Node: { properties: { next: node, id } } } },
  });
  expect(await changes(api(text), api(whole))).toEqual([
    '"id" in the 200 response of POST /a changed from string to integer.',
  ]);
});

test('a message is judged by who sends it', async () => {
  const api = (verb: string, payload: object) => ({
    asyncapi: '2.6.0',
    channels: { paid: { [verb]: { message: { payload } } } },
  });
  const strict = { required: ['a'] };
  expect(await verdict(api('publish', {}), api('publish', strict))).toBe('breaks');
  expect(await verdict(api('subscribe', {}), api('subscribe', strict))).toBe('safe');
  expect(await changes(api('subscribe', {}), api('publish', {}))).toEqual([
    'The application no longer sends the message on paid.',
  ]);
});
