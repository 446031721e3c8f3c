import { Tracer, type Code, type Flow, type Keys, type Part, type Question } from '#analysis';
import { memoise } from '#core';
import type { Node } from '#languages';
import { libraryFlow } from './library-flow';
import type { Requests } from './requests';

/** Calls whose result is all their operands, encoded or digested. A decoder keeps the fields apart. */
const MIXES =
  /^(fmt|strings|strconv|bytes|encoding\/\w+|crypto(\/\w+)?|hash|math)#(?!NewDecoder$)|^(Math|String|Array|Buffer|TextEncoder|btoa|rune|byte)\b/;

/** A question about what a value is made of, where no check and no encoding changes the answer. */
export function madeOf(code: Code, requests: Requests, sourceAt: Question['sourceAt']): Question {
  const library = libraryFlow(code, requests, true);
  function inputsOf(call: Node, keys: Keys): readonly Part[] | undefined {
    const { receiver, args, first } = call;
    const isMixed = MIXES.test(code.foreignOrigin(first)) || call.name === 'charAt';
    return isMixed
      ? [receiver ?? [], args].flat().map((value) => ({ value, keys: [] }))
      : library.inputsOf(call, keys);
  }
  return { ...library, inputsOf, sourceAt, followsNumbers: true };
}

/** A question about what comes from the client, whatever has checked it. */
export function sentByClient(requests: Requests): Question {
  return {
    ...libraryFlow(requests.code, requests),
    sourceAt: (node, keys) => requests.inputAt(node, keys),
    sourceAtEntry: (fn, position, keys) => requests.guessedInput(fn, position, keys),
  };
}

const clientTracer = memoise(
  (requests: Requests) => new Tracer(requests.code, sentByClient(requests)),
);

/** The inputs of a request that a value is made of. */
export function inputsIn(requests: Requests, value: Node): Flow[] {
  return clientTracer(requests).flowsInto({ value, keys: [] });
}

/** Whether the client chooses the elements of a collection, and so how many there are. */
export function isSent(requests: Requests, collection: Node): boolean {
  return inputsIn(requests, collection).some(({ steps }) =>
    steps.every(({ does }) => does !== 'joined'),
  );
}
