import { TEXT, type Code, type Part } from '#analysis';
import type { Node } from '#languages';
import { LIBRARIES, type Hazard, type Sink } from '#models';
import type { Requests } from '../inputs/requests';

/** An argument that a call gives a meaning to. */
export interface Target {
  call: Node;
  /** The origin of what is called. */
  origin: string;
  argument: Node;
  parts: Part[];
  onlyJoined: boolean;
}

/** The methods of a response, which has an origin only where it has a type. */
const ANSWERS = /^(send(File)?|write|end|html|download)$/;

export function targetsOf(code: Code, requests: Requests, hazard: Hazard): Target[] {
  const sinks = LIBRARIES.flatMap((library) => library.sinks ?? []).filter(
    (sink) => sink.hazard === hazard,
  );
  const found = new Map<Node, Target[]>();
  const answers = hazard === 'html' || hazard === 'path' ? code.named('call', ANSWERS) : [];
  for (const sink of sinks) {
    const { calls, methods } = sink;
    const byOrigin = calls
      ? [...code.callsTo(calls), ...answers].filter((call) => calls.test(requests.calleeOf(call)))
      : [];
    const byName = methods
      ? code.named('call', methods).filter((call) => code.calleesOf(call).length === 0)
      : [];
    for (const call of [...byOrigin, ...byName])
      if (!found.has(call) && !call.is('tagged'))
        found.set(call, argumentsOf(code, call, sink, requests.calleeOf(call)));
  }
  return [...found.values()].flat();
}

export function argumentsOf(
  code: Code,
  call: Node,
  { takes, keys = [], onlyJoined = false }: Omit<Sink, 'hazard'>,
  origin = '',
): Target[] {
  const { args } = call;
  const start =
    /^context#|\.Context\(\)$|#Context$/.test(code.foreignOrigin(args[0])) ||
    /Context$/.test(call.name)
      ? 1
      : 0;
  const chosen =
    typeof takes === 'function'
      ? takes(call, code)
      : (takes ?? [start]).flatMap((at) => args[at] ?? []);
  // Of a list that is spread, we cannot tell which element is the text.
  return chosen
    .filter((argument) => !(call.is('rest') && argument === call.last))
    .map((argument) => {
      const isObject = code.valueOf(argument).kind === 'object';
      const isList = typeof takes === 'function' && argument !== args[0];
      const parts = isObject
        ? keys.map((key) => ({ value: argument, keys: [key] }))
        : [{ value: argument, keys: isList ? [] : [TEXT] }];
      return { call, origin, argument, parts, onlyJoined };
    });
}
