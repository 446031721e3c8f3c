import type { Code, Keys } from '#analysis';
import { endOfChain, type Node } from '#languages';
import { SCHEMAS } from '#models';

const DEEPEST = 4;
const MOST_PARTS = 60;

/** An expression, and the constants that it is built from, outside the bodies of functions. */
function withConstants(code: Code, start: Node): Node[] {
  const found = new Set([start]);
  let frontier = [start];
  for (let depth = 0; depth < DEEPEST && found.size < MOST_PARTS; depth++) {
    frontier = frontier
      .flatMap((node) =>
        [...node.all('name'), ...node.all('member')].filter(({ scope }) => scope === node.scope),
      )
      .map((node) => code.valueOf(node))
      .filter((value) => /^(call|object|array|class)$/.test(value.kind) && !found.has(value));
    for (const node of frontier) found.add(node);
  }
  return [...found];
}

/** What the schemas in some code say of the field of this name. */
export function fieldSchemas(code: Code, holders: readonly Node[], name: string): Node[] {
  return holders.flatMap((holder) =>
    withConstants(code, holder).flatMap((part) => {
      const isOwn = (node: Node): boolean => node.name === name && node.scope === part.scope;
      const chains = part
        .all('string')
        .filter((node) => isOwn(node) && node.parent?.args[0] === node);
      return [
        ...part
          .all('property')
          .filter(isOwn)
          .flatMap(({ last }) => last ?? []),
        ...chains.flatMap(({ parent }) => (parent?.kind === 'call' ? endOfChain(parent) : [])),
      ];
    }),
  );
}

/** The words of a schema that match: its calls, its keys, and the types that it names. */
export function wordsIn(code: Code, schemas: readonly Node[], words: RegExp): Node[] {
  return schemas
    .flatMap((schema) => withConstants(code, schema))
    .flatMap((part) => [
      ...part.all('call'),
      ...part.all('property'),
      ...part
        .all('string')
        .filter(({ parent }) => parent?.name === 'type' || parent?.name === 'format'),
      ...part.all('name').filter((node) => code.foreignOrigin(node).endsWith(`#${node.name}`)),
    ])
    .filter(({ name }) => words.test(name));
}

/** The schema that a call such as `schema.parse(value)` holds a part of its value to. */
export function schemasOfParse(code: Code, { receiver, args }: Node, keys: Keys): Node[] {
  const schema = args.length > 1 && code.foreignOrigin(receiver).endsWith('#') ? args[0] : receiver;
  const name = keys.findLast((key) => /^[\w-]+$/.test(key) && !SCHEMAS.outcome.test(key));
  if (!schema) return [];
  return name === undefined ? [schema] : fieldSchemas(code, [schema], name);
}

export function isParse(code: Code, call: Node): boolean {
  return SCHEMAS.parses.test(call.name) && SCHEMAS.modules.test(code.foreignOrigin(call.first));
}
