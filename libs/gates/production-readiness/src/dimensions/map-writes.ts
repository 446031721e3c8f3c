import { memoise } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import { isAssigned } from '#rules';

/** The `map` type that an expression has, also behind a type's name. */
export function mapTypeOf(code: Code, node: Node): Node | undefined {
  const { type } = code.declarationOf(node);
  return [type, type && code.classOf(node)?.declared].find((each) => each?.name === 'map');
}

/** Each `m[key]` that is assigned to or counted up, where m is a map that the language has built in. */
export const mapWrites = memoise((code: Code): { write: Node; map: Node }[] =>
  code.all('index').flatMap((write) => {
    const { first: map, parent, file } = write;
    const isWritten =
      file.semantics.soundTypes &&
      (isAssigned(write) || parent?.name === '++' || parent?.name === '--');
    return isWritten && map && mapTypeOf(code, map) ? { write, map } : [];
  }),
);
