import {
  isMethodKey,
  TEXT,
  Tracer,
  type Code,
  type Flow,
  type Keys,
  type Part,
  type Question,
  type Source,
  type Step,
} from '#analysis';
import { groupBy, listSome, unique, uniqueBy, type RelatedLocation, type Violation } from '#core';
import { locationOf, nameOfFunction, type Node } from '#languages';
import type { Hazard } from '#models';
import { flag, INFERRED } from '../code-rule';
import { libraryFlow } from '../inputs/library-flow';
import { describeInput, type Input, type RequestFacts, type Requests } from '../inputs/requests';
import { fieldSchemas } from '../inputs/schemas';
import { Harmless } from './harmless';
import type { Target } from './sinks';

/** A call that nothing is known of may pass its one argument on, unless it waits for an answer or says that it escapes. */
function guessedInputs(code: Code, call: Node, keys: Keys): Part[] | undefined {
  const { args, parent, name } = call;
  if (call.is('tagged') || /^[^.].*#/.test(code.foreignOrigin(call.first))) return undefined;
  const isPlain =
    args.length === 1 && keys.every((key) => key === TEXT) && parent?.name !== 'await';
  return isPlain && !/(?<!un)escape|quote|saniti[sz]e|hash|encode/i.test(name)
    ? args.map((value) => ({ value, keys: [] }))
    : undefined;
}

/** Traces a client's text, less what is harmless for the hazard. */
export function textTracer(
  requests: Requests,
  hazard: Hazard,
  matters?: Question['matters'],
): Tracer {
  const wide = requests.code;
  const harmless = new Harmless(wide, hazard);
  const library = libraryFlow(wide, requests);
  function judged(input: Input | undefined): Source | undefined {
    if (!input) return undefined;
    const schemas = [...input.pipes, ...fieldSchemas(wide, input.validators, input.name)];
    const verdict = hazard === 'path' && input.isOneSegment ? 'safe' : harmless.bySchema(schemas);
    return { kind: input.kind, name: input.name, verdict: verdict ?? input.verdict };
  }
  return new Tracer(wide, {
    ...library,
    inputsOf: (call, keys) =>
      harmless.isSanitiser(call)
        ? []
        : (library.inputsOf(call, keys) ?? guessedInputs(wide, call, keys)),
    sourceAt: (node, keys) => judged(requests.inputAt(node, keys)),
    sourceAtEntry: (fn, position, keys) => judged(requests.guessedInput(fn, position, keys)),
    declared: (node, keys) => harmless.declared(node, keys),
    madeBy: (call, keys) =>
      library.inputsOf(call, keys) ? harmless.madeBy(call, keys) : 'checked',
    judge: (test) => harmless.judge(test),
    matters,
  });
}

/** A way from a request to a sink. */
export interface Path extends Flow {
  source: Source;
  target: Target;
  /** Why it only warns, as a sentence. */
  doubt?: string;
}

export const isJoined = ({ steps }: Flow): boolean => steps.some(({ does }) => does === 'joined');

export function pathsInto(tracer: Tracer, target: Target): Path[] {
  return target.parts
    .flatMap((part) => tracer.flowsInto(part))
    .flatMap((flow) =>
      flow.source && (!target.onlyJoined || isJoined(flow))
        ? { ...flow, source: flow.source, target }
        : [],
    );
}

/** Whether a value may be anyone's: its trace ends at a parameter of a function that others call. */
export function isUnaccountedFor(tracer: Tracer, value: Node): boolean {
  return (
    tracer.flowsInto(
      { value, keys: [] },
      ({ argumentKeys, isChecked }) =>
        argumentKeys !== undefined && !argumentKeys.some(isMethodKey) && !isChecked,
    ).length > 0
  );
}

/** A violation with its path. A review tells the other paths to the same sink apart by `variant`. */
export interface PathViolation extends Violation {
  variant?: string;
  otherPaths?: PathViolation[];
}

const MOST_PATHS = 8;
const isDoubted = ({ isChecked, doubt }: Path): boolean => isChecked || doubt !== undefined;

/** One violation for each sink. `ending` completes "The query parameter "sort" …". */
export function* violationsOf(
  { code }: Pick<RequestFacts, 'code'>,
  paths: readonly Path[],
  ending: string,
  at = ({ call }: Target): Node => call,
): Iterable<PathViolation> {
  const own = new Set(code.files);
  const placed = paths.flatMap((path) => {
    // A sink in a library is reported where the project hands the value over.
    const place = [...path.steps.map(({ node }) => node), at(path.target)].findLast(({ file }) =>
      own.has(file),
    );
    return place ? { place, path } : [];
  });
  for (const [place, all] of groupBy(placed, (each) => each.place)) {
    const surestFirst = all
      .map(({ path }) => path)
      .sort((a, b) => Number(isDoubted(a)) - Number(isDoubted(b)));
    const [first, ...otherPaths] = surestFirst.slice(0, MOST_PATHS).map((path): PathViolation => {
      const doubt = path.doubt ?? (path.isChecked ? 'A check on the way may stop it.' : undefined);
      const message = [describeInput(path.source), ending, doubt ?? []].flat().join(' ');
      const flow = shownSteps(path.steps, path.source, path.target.call);
      return {
        ...flag(place, message, { flow, ...(doubt !== undefined && INFERRED) }),
        variant: `${path.source.kind} ${path.source.name}`,
      };
    });
    if (first) yield { ...first, otherPaths };
  }
}

const MOST_SHOWN = 12;
const calledName = ({ name }: Node): string => (/^[\w$]{1,60}$/.test(name) ? name : 'a function');

function wordsFor({ node, does }: Step): string | undefined {
  if (does === 'passed') return `It is passed to ${calledName(node)}.`;
  if (does === 'returned') return `${nameOfFunction(node.scope) || 'A function'} returns it.`;
  if (does === 'joined') return 'It is joined to other text.';
  const target = node.kind === 'assign' ? node.first?.path : undefined;
  return does === 'stored'
    ? target
      ? `It is stored in ${target}.`
      : node.kind === 'call'
        ? `${calledName(node)} stores it.`
        : undefined
    : undefined;
}

/** The steps that a reader needs: one for each line. */
export function shownSteps(steps: readonly Step[], source: Source, sink: Node): RelatedLocation[] {
  const [first, ...later] = steps;
  const middle = later.flatMap((step) => {
    const message = wordsFor(step);
    return message === undefined ? [] : { ...locationOf(step.node), message };
  });
  const start = {
    ...locationOf(first?.node ?? sink),
    message: `${describeInput(source)} is read.`,
  };
  const end = { ...locationOf(sink), message: `It reaches ${calledName(sink)}.` };
  const between = uniqueBy([start, end, ...middle], ({ file, line }) => `${file}:${line}`).filter(
    (step) => step !== start && step !== end,
  );
  return [start, ...between.slice(0, MOST_SHOWN - 2), end];
}

/** What a gate says of the traces that could not be finished. */
export function notesOnTraces({ untraced }: Code): string[] {
  const places = unique(
    Array.from(untraced, (node) => `${node.file.path}:${locationOf(node).line}`),
  ).sort();
  return places.length === 0
    ? []
    : [
        `Some values have too many sources to follow them all, so a path from a request may be missing: ${listSome(places)}.`,
      ];
}
