import {
  Tracer,
  type Code,
  type Flow,
  type Part,
  type Source,
  type Test,
  type Verdict,
} from '#analysis';
import { memoise } from '#core';
import { HOLE, type Node } from '#languages';
import { SCHEMAS } from '#models';
import { RUNS_SQL } from '../database';
import { builtString } from '../injection/built-strings';
import { libraryFlow } from './library-flow';
import { requestsOf, type Input, type RequestFacts, type Requests } from './requests';
import { fieldSchemas, isParse, schemasOfParse, wordsIn } from './schemas';

/** A number from the client that limits a query. It is checked where it has a maximum. */
export interface PageSize extends Flow {
  source: Source;
  sink: Node;
  /** The expression that limits the query. */
  value: Node;
}

const LIMITS = /^(limit|take|Limit|SetLimit)$/;
const PAGE_SIZE = /^(limit|take|(per|page|items_?per)_?(page|size|limit)|max_?results)$/i;
const TAKES_THE_LESSER = /^(Math\.min|min|math#Min)$|#(clamp|Clamp|Min)$/;

/** Text with words in it is no size. A rate limiter's `limit` takes such a key. */
const isLabel = (code: Code, value: Node): boolean => /[a-z:]/i.test(builtString(code, value).text);

/** The values that a query gets as its limit, in a builder, in options, or in its own text. */
function* limitsIn(code: Code): Iterable<{ sink: Node; value: Node; isGuess?: boolean }> {
  const isLibrary = (call: Node | undefined): call is Node =>
    call?.kind === 'call' && code.calleesOf(call).length === 0;
  for (const sink of code.named('call', LIMITS))
    if (sink.receiver && sink.args[0] && isLibrary(sink) && !isLabel(code, sink.args[0]))
      yield { sink, value: sink.args[0] };
  for (const { parent: options, last: value } of code.named('property', LIMITS)) {
    const sink = options?.parent?.kind === 'unary' ? options.parent.parent : options?.parent;
    const isQuery = sink && /find|list|query|search|select|^get|paginate|scan/i.test(sink.name);
    if (value && isLibrary(sink) && isQuery) yield { sink, value };
  }
  // Where a store's code cannot be read, the names are all there is.
  for (const sink of code.named('call', /^(list|load|find|search)/i))
    if (isLibrary(sink) && !/^[^.].*#/.test(code.foreignOrigin(sink.first)))
      for (const value of sink.args)
        if (
          value.kind !== 'function' &&
          value.kind !== 'object' &&
          /limit|size|page|take|max/i.test(value.text)
        )
          yield { sink, value, isGuess: true };
  for (const sink of code.named('call', RUNS_SQL)) {
    const at = sink.args.findIndex(
      (arg, index) => index < 3 && /\blimit\s+[$?]/i.test(builtString(code, arg).text),
    );
    const statement = sink.args[at];
    if (!statement || !isLibrary(sink)) continue;
    const { text, holes } = builtString(code, statement);
    const found = /\blimit\s+(\$\{\}|\$\d+|\?)/i.exec(text);
    const [mark = '', before] = [found?.[1], text.slice(0, found?.index)];
    const next = sink.args[at + 1];
    const list =
      next && code.valueOf(next).kind === 'array'
        ? code.valueOf(next).children
        : sink.args.slice(at + 1);
    const value =
      mark === HOLE
        ? holes[before.split(HOLE).length - 1]
        : list[mark === '?' ? before.split('?').length - 1 : Number(mark.slice(1)) - 1];
    if (value) yield { sink, value };
  }
}

/** A comparison that puts something above the value. Zero and one are floors. */
function boundIn({ node, holds, keysTo }: Test): Verdict {
  const { name, first, last } = node;
  if (node.kind === 'call')
    return holds && /^(includes|has|Contains)$/.test(name) ? 'checked' : undefined;
  const isLeft = keysTo(first)?.length === 0;
  const other = isLeft ? last : keysTo(last)?.length === 0 ? first : undefined;
  const isBelow = (name.startsWith('<') === holds) === isLeft;
  return other && /^[<>]=?$/.test(name) && isBelow && !/^-?[01]$/.test(other.text)
    ? 'checked'
    : undefined;
}

function tracerFor(code: Code, requests: Requests): Tracer {
  const library = libraryFlow(code, requests, true);
  const bounded = (schemas: readonly Node[]): Verdict =>
    wordsIn(code, schemas, SCHEMAS.bounds).length > 0 ? 'checked' : undefined;
  const isLesser = ({ first }: Node): boolean => TAKES_THE_LESSER.test(code.foreignOrigin(first));
  const judged = (input: Input | undefined, fn: Node): Source | undefined =>
    input && {
      ...input,
      verdict: bounded([
        ...input.pipes,
        ...fieldSchemas(code, [...input.validators, ...requests.middlewareByName(fn)], input.name),
      ]),
    };
  return new Tracer(code, {
    ...library,
    followsNumbers: true,
    inputsOf: (call, keys): readonly Part[] | undefined =>
      isLesser(call) ? call.args.map((value) => ({ value, keys })) : library.inputsOf(call, keys),
    madeBy: (call, keys) =>
      isLesser(call)
        ? 'checked'
        : isParse(code, call)
          ? bounded(schemasOfParse(code, call, keys))
          : undefined,
    sourceAt: (node, keys) => judged(requests.inputAt(node, keys), node.scope),
    sourceAtEntry: (fn, position, keys) => judged(requests.guessedInput(fn, position, keys), fn),
    declared(node, keys) {
      const { holder } = node.kind === 'name' ? code.declarationOf(node, keys) : {};
      if (holder?.kind !== 'field') return undefined;
      return SCHEMAS.boundsInTag.test(holder.last?.name ?? '')
        ? 'checked'
        : bounded(holder.childrenOf('decorator'));
    },
    judge: (test) =>
      isParse(code, test.node)
        ? bounded(schemasOfParse(code, test.node, test.keysTo(test.node.last) ?? []))
        : boundIn(test),
  });
}

const byRequests = memoise((requests: Requests): PageSize[] => {
  const tracer = tracerFor(requests.code, requests);
  return [...limitsIn(requests.code)].flatMap(({ sink, value, isGuess }) =>
    tracer
      .flowsInto({ value, keys: [] })
      .flatMap((flow) =>
        flow.source && (!isGuess || PAGE_SIZE.test(flow.source.name))
          ? { ...flow, source: flow.source, sink, value }
          : [],
      ),
  );
});

export const pageSizesIn = (facts: Omit<RequestFacts, 'code'>): PageSize[] =>
  byRequests(requestsOf(facts));
