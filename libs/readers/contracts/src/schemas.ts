import { isRecord } from '#core';
import type { Contract } from './contract';
import { payloadOf } from './operations';
import type { Part } from './source/part';

/** JSON Schema keywords that hold one schema or a list of them, and those that hold a map. */
export const HOLD_SCHEMAS = new Set(
  `items prefixItems additionalItems unevaluatedItems contains additionalProperties propertyNames
  unevaluatedProperties allOf anyOf oneOf not if then else`.split(/\s+/),
);
export const HOLD_NAMED_SCHEMAS = new Set(
  'properties patternProperties dependentSchemas dependencies $defs definitions'.split(' '),
);

/** Every schema of a contract, nested ones too, each once. */
export function schemasOf(contract: Contract): Part[] {
  const found = new Map<unknown, Part>();
  const queue = outermostSchemas(contract);
  for (const schema of queue) {
    if (!isRecord(schema.value) || found.has(schema.value)) continue;
    found.set(schema.value, schema);
    for (const child of schema.children()) {
      const holdsOne = HOLD_SCHEMAS.has(child.name);
      if (HOLD_NAMED_SCHEMAS.has(child.name) || (holdsOne && Array.isArray(child.value))) {
        for (const inner of child.children()) queue.push(inner);
      } else if (holdsOne) queue.push(child);
    }
    const target = schema.target();
    if (target) queue.push(target);
  }
  return [...found.values()];
}

function outermostSchemas({ format, root, objects, messages }: Contract): Part[] {
  if (format === 'json-schema') return [root];
  const components = root.at('components', 'schemas').children();
  if (format === 'openapi') return [...components, ...objects.map((each) => each.at('schema'))];
  const payloads = messages.flatMap(({ part }) => [payloadOf(part), part.at('headers')]);
  return [...components.filter((each) => !each.at('schemaFormat').exists), ...payloads];
}

/** OpenAPI 3.0 has `nullable`. It and the older drafts ignore whatever stands beside a `$ref`. */
export function dialectOf({ root, format }: Contract): { nullable: boolean; refAlone: boolean } {
  const nullable = String(root.at('openapi').value).startsWith('3.0');
  const oldDraft = /draft-0/.test(root.at('$schema').text ?? '');
  return { nullable, refAlone: nullable || oldDraft || format === 'asyncapi' };
}
