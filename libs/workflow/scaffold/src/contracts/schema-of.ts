import { isRecord } from '#core';

export type Schema = Record<string, unknown>;

/** The types that a sample shows. Which fields are required, no sample can say. */
export function schemaOfSample(...samples: unknown[]): Schema {
  const known = samples.filter((each) => each !== null);
  if (known.length === 0) return {};
  if (known.length < samples.length) return orNull(schemaOfSample(...known));
  if (known.every((each) => Array.isArray(each)))
    return { type: 'array', items: schemaOfSample(...(known as unknown[][]).flat()) };
  if (known.every(isRecord)) {
    const properties = [...new Set(known.flatMap(Object.keys))].map((name) => [
      name,
      schemaOfSample(...known.flatMap((each) => (Object.hasOwn(each, name) ? [each[name]] : []))),
    ]);
    return { type: 'object', properties: Object.fromEntries(properties) as Schema };
  }
  // In JSON, 100.00 is 100, so a whole number does not prove an integer.
  const type = typeof known[0];
  return type !== 'object' && known.every((each) => typeof each === type) ? { type } : {};
}

function orNull(schema: Schema): Schema {
  if (schema.$ref) return { nullable: true, allOf: [schema] };
  if (!schema.type) return schema;
  return {
    ...schema,
    nullable: true,
    ...(Array.isArray(schema.enum) && { enum: [...(schema.enum as unknown[]), null] }),
  };
}

const string = (format?: string): Schema => ({ type: 'string', ...(format && { format }) });
const PLAIN_TYPES: [RegExp, Schema][] = [
  [/^(?:str|string|text)$/i, string()],
  [/^(?:int|integer|long|int32|int64)$/i, { type: 'integer' }],
  [/^(?:float|number|decimal|double)$/i, { type: 'number' }],
  [/^(?:bool|boolean)$/i, { type: 'boolean' }],
  [/^(?:datetime|timestamp|date-time|Date)$/, string('date-time')],
  [/^date$/, string('date')],
  [/^uuid4?$/i, string('uuid')],
  [/^email(?:str)?$/i, string('email')],
  [/^(?:(?:http|any)?url|uri)$/i, string('uri')],
  [/^(?:dict|object|map|mapping|record|json)$/i, { type: 'object' }],
  [/^(?:list|array|set|sequence|tuple)$/i, { type: 'array', items: {} }],
];

/** A type as Python, TypeScript or a table writes it. One that is unknown allows anything. */
export function schemaOfType(written: string, models: ReadonlySet<string>): Schema {
  const choices = splitOutsideBrackets(written, '|');
  const [, outer = written.trim(), inner = ''] = /^(\w+)[[<](.+)[\]>]$/s.exec(written.trim()) ?? [];
  const parameters = splitOutsideBrackets(inner, ',');
  const of = (type = ''): Schema => schemaOfType(type, models);

  if (
    choices.length > 1 ||
    (/^(?:Union|Literal|Optional)$/.test(outer) && inner) ||
    /^["']/.test(outer)
  ) {
    const all = choices.length > 1 || !inner ? choices : parameters;
    const real = all.filter((each) => !/^(?:None|null|undefined)$/.test(each));
    const literals = real.map((each) => /^(["'])(.*)\1$/.exec(each)?.[2]);
    let schema: Schema =
      real.length === 1
        ? {}
        : { anyOf: real.map((each) => (/^["']/.test(each) ? string() : of(each))) };
    if (real.length === 1 && models.has(literals[0] ?? '')) schema = of(literals[0]);
    else if (literals.every((each) => each !== undefined))
      schema = { type: 'string', enum: [...new Set(literals)] };
    else if (real.length === 1 && !/^["']/.test(real[0] ?? '')) schema = of(real[0]);
    return real.length < all.length || outer === 'Optional' ? orNull(schema) : schema;
  }
  if (outer.endsWith('[]')) return { type: 'array', items: of(outer.slice(0, -2)) };
  if (models.has(outer)) return { $ref: `#/components/schemas/${outer}` };
  const plain = { ...PLAIN_TYPES.find(([pattern]) => pattern.test(outer))?.[1] };
  if (plain.type === 'array' && parameters.length === 1) plain.items = of(parameters[0]);
  const values = plain.type === 'object' && parameters[1] ? of(parameters[1]) : {};
  return Object.keys(values).length > 0 ? { ...plain, additionalProperties: values } : plain;
}

export function splitOutsideBrackets(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|'[^']*'|[^]/g)) {
    if (/^[[<({]$/.test(token)) depth++;
    if (/^[\]>)}]$/.test(token)) depth--;
    if (token === separator && depth === 0) parts.push('');
    else parts.push(`${parts.pop() ?? ''}${token}`);
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** Models are built as OpenAPI 3.0 writes them. This gives the form of JSON Schema. */
export function asJsonSchema(models: Schema, prefix: string): Schema {
  return JSON.parse(JSON.stringify(models), (key, value: unknown) => {
    if (key === '$ref' && typeof value === 'string')
      return value.replace('#/components/schemas/', prefix);
    if (!isRecord(value)) return value;
    const { nullable, ...schema } = value;
    for (const [exclusive, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ] as const) {
      if (schema[exclusive] === true)
        [schema[exclusive], schema[bound]] = [schema[bound], undefined];
    }
    if (nullable !== true) return nullable === undefined ? schema : value;
    return schema.type
      ? { ...schema, type: [schema.type, 'null'] }
      : { anyOf: [schema, { type: 'null' }] };
  }) as Schema;
}
