import { resultsOf, type Code } from '#analysis';
import type { Node } from '#languages';
import { outboundCalls } from '#rules';

/** `seen` is a throw or a call to another service. `possible` is any other wait, as for the database. */
type Rejection = 'seen' | 'possible' | 'none';

const MOST_CALLS = 4;

function isCaught(node: Node): boolean {
  for (let attempt = node.within('try'); attempt; attempt = attempt.within('try'))
    if (attempt.first?.contains(node) && attempt.childrenOf('catch').length > 0) return true;
  return false;
}

function worstOf(all: readonly Rejection[]): Rejection {
  return all.includes('seen') ? 'seen' : all.includes('possible') ? 'possible' : 'none';
}

/** Says how what a function awaits can fail with nothing in it to catch that. */
export function rejectionsIn(code: Code): (fn: Node) => Rejection {
  const outbound = new Set(outboundCalls(code));
  const known = new Map<Node, Rejection>();
  const awaitedBy = (fn: Node): Node[] =>
    fn
      .all('unary')
      .flatMap((wait) =>
        wait.name === 'await' && wait.scope === fn && !isCaught(wait) ? (wait.first ?? []) : [],
      );

  function ofPromise(value: Node, depth: number): Rejection {
    if (outbound.has(value)) return 'seen';
    if (value.kind !== 'call') return 'possible';
    if (value.name === 'catch')
      return value.args.some((handler) => handler.all('throw').length > 0) ? 'seen' : 'none';
    const callees = depth < MOST_CALLS ? code.calleesOf(value) : [];
    return callees.length === 0
      ? 'possible'
      : worstOf(callees.map((fn) => ofCallee(fn, depth + 1)));
  }

  function ofCallee(fn: Node, depth: number): Rejection {
    const earlier = known.get(fn);
    if (earlier) return earlier;
    const throws = fn.all('throw').some((node) => node.scope === fn && !isCaught(node));
    // A promise that is returned without await escapes a try around it.
    const returned = resultsOf(fn).flatMap(({ value }) => (value.kind === 'call' ? value : []));
    const found = throws
      ? 'seen'
      : worstOf([...awaitedBy(fn), ...returned].map((value) => ofPromise(value, depth)));
    known.set(fn, found);
    return found;
  }

  return (fn) => worstOf(awaitedBy(fn).map((value) => ofPromise(value, 0)));
}

/** Whether a route is added by a function of the project that puts a catch around the handler. */
export function wrapsHandler(code: Code, registration: Node): boolean {
  const catches = (call: Node, depth: number): boolean =>
    code
      .calleesOf(call)
      .some(
        (fn) =>
          fn.all('catch').length > 0 ||
          fn.calls(/^catch$/) ||
          (depth > 1 && fn.all('call').some((each) => catches(each, depth - 1))),
      );
  return catches(registration, 3);
}
