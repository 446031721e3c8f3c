import { memoise } from '#core';
import { argumentFor, type Binding, type Code } from '#analysis';
import type { Node } from '#languages';
import { REQUEST_PARAMETERS } from '#models';
import type { ReadinessFacts } from '../readiness-facts';

export type Served = Pick<ReadinessFacts, 'code' | 'routes'>;

const handlersOf = memoise(
  (routes: Served['routes']) => new Set(routes.map(({ handler }) => handler)),
);

/** Whether a server runs the function for each request: a route's handler, or middleware. */
export function isHandler({ code, routes }: Served, fn: Node): boolean {
  if (handlersOf(routes).has(fn)) return true;
  const type = fn.children.find(
    (each) => each.kind === 'parameter' && !each.is('receiver'),
  )?.declared;
  return (
    REQUEST_PARAMETERS.test(code.foreignOrigin(type)) &&
    (fn.name === '' || code.callersOf(fn).length === 0)
  );
}

export function* functionsAround(node: Node): Iterable<Node> {
  for (let fn = node.closest('function'); fn; fn = fn.closest('function')) yield fn;
}

/** Whether a handler runs the node, itself or through this many calls. */
export function runsPerRequest(facts: Served, node: Node, calls = 2): boolean {
  return [...functionsAround(node)].some(
    (fn) =>
      isHandler(facts, fn) ||
      (calls > 0 &&
        facts.code.callersOf(fn).some((call) => runsPerRequest(facts, call, calls - 1))),
  );
}

/** What a call gives for a parameter or a receiver. */
export function passedFor(code: Code, binding: Binding): { call: Node; value: Node }[] {
  const { declaration } = binding;
  const name = declaration.childrenOf('name').find((each) => each.name === binding.name);
  return code.callersOf(declaration.scope).flatMap((call) => {
    const value = declaration.is('receiver') ? call.receiver : name && argumentFor(call, name);
    return value ? { call, value } : [];
  });
}

/** Whether an expression is made of what a handler was given. */
export function comesFromHandler(facts: Served, node: Node, seen = new Set<Binding>()): boolean {
  return node.all('name').some((name) => {
    const binding = facts.code.bindingOf(name);
    if (!binding || seen.has(binding) || seen.size > 20) return false;
    seen.add(binding);
    const { declaration, value } = binding;
    if (declaration.kind !== 'parameter')
      return value !== undefined && value !== declaration && comesFromHandler(facts, value, seen);
    if (declaration.is('receiver')) return false;
    return (
      isHandler(facts, declaration.scope) ||
      passedFor(facts.code, binding).some((passed) => comesFromHandler(facts, passed.value, seen))
    );
  });
}
