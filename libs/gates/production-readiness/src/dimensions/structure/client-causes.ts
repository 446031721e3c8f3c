import { conditionsAt, Tracer, type Flow } from '#analysis';
import type { Node } from '#languages';
import { PARSES } from '#models';
import { requestsOf, sentByClient, type RequestFacts } from '#rules';

/** How a client's input decides that a node runs. It may leave out `flow`, where a call reads the request itself. */
export interface ClientCause {
  flow?: Flow;
}

/** Looks at the test right above a node: that a client's value did not parse, or is not as expected. */
export function clientCauses(facts: RequestFacts): (node: Node) => ClientCause | undefined {
  const requests = requestsOf(facts);
  const tracer = new Tracer(facts.wide, {
    ...sentByClient(requests),
    // An earlier test of the value may have refused it already.
    judge: ({ node, involves }) =>
      [node.receiver, ...node.children].some((part) => part && involves(part))
        ? 'checked'
        : undefined,
  });
  function sentIn(values: readonly (Node | undefined)[]): ClientCause | undefined {
    const flows = values.flatMap((value) => (value ? tracer.flowsInto({ value, keys: [] }) : []));
    const flow = flows.find(({ isChecked }) => !isChecked);
    return flow && { flow };
  }

  return (node) => {
    const branch = node.within('block');
    const inDefault =
      branch?.name === 'default' ? branch.parent?.children[branch.parent.split] : undefined;
    const test = inDefault ?? conditionsAt(node)[0]?.test;
    if (!test?.parent?.contains(node)) return undefined;
    const failed = callThatFailed(test);
    if (!failed) return sentIn(operandsIn(test));
    if (requests.binds(failed)) return {};
    // A query that is given a client's value fails for reasons of its own.
    return PARSES.test(facts.wide.foreignOrigin(failed.first))
      ? sentIn([failed.receiver, ...failed.args])
      : undefined;
  };
}

/** The call whose error a test such as `err != nil` looks at. */
function callThatFailed({ name, first, last, scope, start }: Node): Node | undefined {
  if (name !== '!=' || last?.name !== 'nil' || first?.kind !== 'name') return undefined;
  const assignment = scope
    .all('assign')
    .findLast(({ end, targets }) => end <= start && targets.at(-1)?.name === first.name);
  return assignment?.last?.kind === 'call' ? assignment.last : undefined;
}

function operandsIn(test: Node): Node[] {
  const isLength = test.kind === 'call' && test.name === 'len';
  if (isLength) return [...test.args];
  return test.kind === 'binary' || test.kind === 'unary'
    ? test.children.flatMap(operandsIn)
    : [test];
}
