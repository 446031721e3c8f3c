import type { Code } from '#analysis';
import { anyOf } from '#core';
import type { Node } from '#languages';
import { LIBRARIES } from '#models';

const CLIENTS = anyOf(LIBRARIES.flatMap(({ sends }) => sends ?? []));

/** The calls that send an HTTP request. */
export function outboundCalls(code: Code): Node[] {
  // A function of the project may be called fetch too.
  return code
    .callsTo(CLIENTS)
    .filter(
      ({ first, file }) =>
        CLIENTS.test(code.foreignOrigin(first)) &&
        !(file.semantics.packages && first?.kind === 'name'),
    );
}
