import { asStrings, isRecord } from '#core';
import type { Contract, Direction } from '../contract';
import { dialectOf, HOLD_NAMED_SCHEMAS, HOLD_SCHEMAS } from '../schemas';
import type { Part } from '../source/part';

const ASSERTIONS = new Set(
  `type enum const format pattern multipleOf minimum maximum exclusiveMinimum exclusiveMaximum
  minLength maxLength minItems maxItems uniqueItems minContains maxContains minProperties
  maxProperties required dependentRequired`.split(/\s+/),
);

type Schema = Record<string, unknown>;

/**
 * Rewrites a schema of any dialect as JSON Schema 2020-12, so that one validator serves them all.
 * `refer` gives the address that stands for the target of a `$ref`.
 */
export function plainSchema(
  contract: Contract,
  start: Part,
  direction: Direction | undefined,
  refer: (target: Part) => string,
): Schema {
  const dialect = dialectOf(contract);

  function convert(part: Part): unknown {
    if (Array.isArray(part.value)) return part.children().map(convert);
    if (!isRecord(part.value)) return part.value;
    const target = part.target();
    // What a broken or a remote `$ref` stands for is unknown, so it allows anything.
    const schema: Schema = target && !target.resolved().reference ? { $ref: refer(target) } : {};
    for (const child of part.reference && dialect.refAlone ? [] : part.children()) {
      const { name } = child;
      if (ASSERTIONS.has(name)) schema[name] = child.value;
      else if (HOLD_SCHEMAS.has(name)) schema[name] = convert(child);
      else if (HOLD_NAMED_SCHEMAS.has(name) && !/^(\$defs|definitions)$/.test(name)) {
        schema[name] = Object.fromEntries(
          child.children().map((each) => [each.name, convert(each)]),
        );
      }
    }
    modernise(schema);
    if (schema.required) {
      schema.required = asStrings(schema.required).filter((name) => !isLeftOut(part, name));
    }
    // A discriminator picks one alternative, so it does not matter that others fit too.
    if (schema.oneOf && !schema.anyOf && part.at('discriminator').exists) {
      [schema.anyOf, schema.oneOf] = [schema.oneOf, undefined];
    }
    const nullable = dialect.nullable && part.at('nullable').value === true;
    return nullable ? { if: { type: 'null' }, else: schema } : schema;
  }

  function isLeftOut(owner: Part, name: string): boolean {
    const property = owner.at('properties', name);
    const has = (flag: string): boolean =>
      [property, property.resolved()].some((each) => each.at(flag).value === true);
    return (
      (direction !== 'response' && has('readOnly')) || (direction !== 'request' && has('writeOnly'))
    );
  }

  const converted = convert(start);
  return isRecord(converted) ? converted : { allOf: [converted !== false] };
}

function modernise(schema: Schema): void {
  if (Array.isArray(schema.items)) {
    [schema.prefixItems, schema.items] = [schema.items, schema.additionalItems];
  }
  for (const [bound, exclusive] of [
    ['minimum', 'exclusiveMinimum'],
    ['maximum', 'exclusiveMaximum'],
  ] as const) {
    if (typeof schema[exclusive] !== 'boolean') continue;
    schema[exclusive] = schema[exclusive] ? schema[bound] : undefined;
  }
}
