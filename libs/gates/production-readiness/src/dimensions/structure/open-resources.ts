import { unique } from '#core';
import { mentionsOf, parametersIn, positionOf, type Binding, type Code } from '#analysis';
import { assignmentOf, isStatement, type Node } from '#languages';
import { ONLY_READS, type Resource } from '#models';

const MOST_CALLS = 2;

/** The calls that open a resource which nothing frees. */
export function leaksOf(code: Code, resource: Resource): Node[] {
  const { opens, typed } = resource;
  const throughInterfaces = typed
    ? code
        .named('call', typed.methods)
        .filter(
          (call) =>
            typed.type.test(code.foreignOrigin(call)) &&
            code.declarationOf(call.first ?? call).holder?.is('method'),
        )
    : [];
  return unique([...code.callsTo(opens), ...throughInterfaces]).flatMap((call) =>
    leaksFrom(code, resource, call, MOST_CALLS),
  );
}

function leaksFrom(code: Code, resource: Resource, call: Node, depth: number): Node[] {
  const { scope } = call;
  if (scope.name === 'main' || hasNoBody(call, resource)) return [];
  // A function that only passes on what it opens leaves the freeing to its callers.
  const value = call.parent?.name === 'await' ? call.parent : call;
  if (value.parent?.kind === 'return' && value.parent.first === value)
    return depth === 0
      ? []
      : code.callersOf(scope).flatMap((caller) => leaksFrom(code, resource, caller, depth - 1));
  const assignment = assignmentOf(call);
  const variable = assignment?.first;
  if (isStatement(value) || variable?.name === '_') return [call];
  if (!assignment || variable?.kind !== 'name') return [];
  const binding = code.bindingOf(variable);
  if (binding?.declaration.scope !== scope || binding.declaration.kind === 'parameter') return [];
  // Where it is assigned again, a deferred call from before may free it.
  const from = assignment.name === '=' ? binding.declaration : assignment;
  return isFreed(code, resource, binding, from, MOST_CALLS) ? [] : [call];
}

/** The answer to a HEAD request holds no connection. */
function hasNoBody({ scope }: Node, { part }: Resource): boolean {
  return (
    part !== undefined &&
    (scope.mentions(/^MethodHead$/) || scope.all('string').some(({ name }) => name === 'HEAD'))
  );
}

function isFreed(
  code: Code,
  resource: Resource,
  variable: Binding,
  from: Node,
  depth: number,
): boolean {
  return mentionsOf(variable).some((use) => {
    if (use.start < from.end) return false;
    const held =
      use.parent?.kind === 'member' && use.parent.name === resource.part ? use.parent : use;
    const { parent } = held;
    if (parent?.kind === 'member')
      return (
        resource.frees.test(parent.name) ||
        (resource.completes?.test(parent.name) === true && isOnlyWayOut(parent, from))
      );
    if (parent?.kind === 'assign')
      return !parent.targets.includes(held) && parent.first?.name !== '_';
    // Whoever is returned it, or stores it, may free it.
    if (parent?.kind !== 'call') return parent?.kind !== 'binary';
    if (ONLY_READS.test(code.foreignOrigin(parent.first))) return false;
    const takers = code
      .calleesOf(parent)
      .map((fn) => parametersIn(fn).find((each) => positionOf(each) === parent.args.indexOf(held)));
    return (
      depth === 0 ||
      takers.length === 0 ||
      takers.some((taker) => !taker || isFreed(code, resource, taker, taker.declaration, depth - 1))
    );
  });
}

/** Whether nothing returns between the opening and this call, but for the check of the opening itself. */
function isOnlyWayOut(completion: Node, opening: Node): boolean {
  const exits = completion.scope
    .all('return')
    .filter(({ start, end }) => start > opening.end && end < completion.start);
  return exits.length <= 1;
}
