import { isRecord } from '#core';
import type { Part } from './part';

/** Keywords whose keys are names that an author chose, such as a property called `example`. */
const NAME_MAPS = new Set(
  `properties patternProperties dependentSchemas definitions $defs schemas responses parameters
  headers examples requestBodies securitySchemes links callbacks pathItems webhooks content
  channels operations messages servers variables encoding`.split(/\s+/),
);
const DATA = new Set(['example', 'default', 'enum', 'const', 'value', 'dataValue']);

/** Every map of the contract's own language. Examples, defaults and extensions are only data. */
export function* objectsIn(part: Part, keysAreNames = false): Generator<Part> {
  const hasKeywords = isRecord(part.value) && !keysAreNames;
  if (hasKeywords || part.reference !== undefined) yield part;
  for (const child of part.children()) {
    const { name, value } = child;
    if (typeof value !== 'object') continue;
    const isList = Array.isArray(value);
    const isData = DATA.has(name) || name.startsWith('x-') || (name === 'examples' && isList);
    if (!hasKeywords) yield* objectsIn(child);
    else if (!isData) yield* objectsIn(child, NAME_MAPS.has(name) && !isList);
  }
}
