import type { Code } from '#analysis';
import type { Node } from '#languages';
import { HTTP_CLIENTS } from '#models';
import { outboundCalls } from '#rules';
import type { ReadinessFacts } from '../../readiness-facts';

/** A call or a client with no time limit. */
export interface Unlimited {
  node: Node;
  /** The calls that wait because of it. */
  calls: readonly Node[];
  /** What one edit would mend: its client, or the library that it calls with none. */
  cause: Node | string;
  /** False where a limit may come from somewhere that cannot be seen, such as a caller's context. */
  isCertain: boolean;
}

type Facts = Pick<ReadinessFacts, 'code' | 'wide'>;

const DEADLINE = /^With(Timeout|Deadline)/;

export function unlimitedCalls(facts: Facts): Unlimited[] {
  const calls = outboundCalls(facts.code);
  const takesOptions = (call: Node): boolean =>
    !HTTP_CLIENTS.limitedByClient.test(facts.code.callee(call));
  return [
    ...onDefaultClient(facts),
    ...clientsWithoutLimit(
      facts.code,
      calls.filter((call) => !takesOptions(call)),
    ),
    ...withoutOption(facts, calls.filter(takesOptions)),
  ];
}

/** A request that is made elsewhere, or with a caller's context, may carry a deadline. */
function hasNoContext(call: Node): boolean {
  return (
    call.name !== 'Do' || (call.scope.calls(/^NewRequest$/) && !call.scope.calls(/WithContext$/))
  );
}

/** Whether the request's context gets a deadline in this function, or in each of its callers. */
function hasDeadline(code: Code, { name, scope }: Node): boolean {
  if (name !== 'Do') return false;
  if (scope.calls(DEADLINE)) return true;
  const contexts = scope
    .all('call')
    .filter((call) => call.name.endsWith('WithContext'))
    .flatMap(({ args: [context] }) => (context ? code.valuesOf(context) : []));
  return contexts.length > 0 && contexts.every((context) => DEADLINE.test(context.name));
}

function onDefaultClient({ code, wide }: Facts): Unlimited[] {
  const isSet = ({ parent }: Node): boolean =>
    parent?.name === 'Timeout' ||
    (parent?.kind === 'assign' && parent.first?.name === 'DefaultClient');
  if (wide.named('member', 'DefaultClient').some(isSet)) return [];
  return code
    .callsTo(HTTP_CLIENTS.onDefault)
    .filter((call) => !hasDeadline(code, call))
    .map((node) => ({
      node,
      calls: [node],
      cause: 'the default client',
      isCertain: hasNoContext(node),
    }));
}

function clientsWithoutLimit(code: Code, calls: readonly Node[]): Unlimited[] {
  const limits = (node: Node): boolean =>
    node.all('assign').some(({ first }) => first?.name === 'Timeout') || node.calls(/^SetTimeout$/);
  const isLimited = (client: Node): boolean =>
    client.kind === 'object'
      ? (client.get('Timeout')?.text ?? '0') !== '0' ||
        limits(client.scope) ||
        client.file.root.mentions(/^ResponseHeaderTimeout$/)
      : limits(client.file.root);
  return code
    .uses(HTTP_CLIENTS.clients)
    .filter((node) => (node.kind === 'object' || node.kind === 'call') && !isLimited(node))
    .flatMap((node) => {
      const made = calls.filter(
        ({ receiver }) => receiver && code.valuesOf(receiver).includes(node),
      );
      const waiting = made.filter((call) => !hasDeadline(code, call));
      if (made.length > 0 ? waiting.length === 0 : node.file.root.calls(DEADLINE)) return [];
      return { node, calls: waiting, cause: node.file.root, isCertain: waiting.some(hasNoContext) };
    });
}

function withoutOption({ code, wide }: Facts, calls: readonly Node[]): Unlimited[] {
  const isSetForAll =
    wide.named('member', 'timeout').some(({ path }) => path.includes('defaults')) ||
    wide.named('call', 'setGlobalDispatcher').length > 0;
  if (isSetForAll) return [];
  const instances = wide.callsTo(HTTP_CLIENTS.instances);
  const hasLimit = (call: Node): boolean =>
    call.mentions(/^timeout$/) ||
    wide.option(call, 'timeout') !== undefined ||
    wide.hasUnknownOptions(call);
  return calls.flatMap((call) => {
    const callee = code.callee(call);
    if (HTTP_CLIENTS.limitedByDefault.test(callee) || isLimitedHere(code, call, callee)) return [];
    const onInstance = HTTP_CLIENTS.onInstance.test(callee);
    const held = onInstance && call.first ? code.valuesOf(call.receiver ?? call.first) : [];
    const [instance] = instances.filter((each) => held.includes(each));
    if (onInstance && (instance ? hasLimit(instance) : instances.some(hasLimit))) return [];
    const { parent } = call.scope;
    const isWrapped = parent?.kind === 'call' && /timeout|breaker|retry/i.test(parent.path);
    const passesOn =
      /#?Request$/.test(call.args[0] ? code.typeOf(call.args[0]) : '') ||
      /^(request|req)$/.test(call.args[0]?.name ?? '');
    const isCertain =
      !isWrapped && !passesOn && (!onInstance || instance !== undefined || instances.length === 0);
    return { node: call, calls: [call], cause: instance ?? callee.replace(/#.*/, ''), isCertain };
  });
}

function isLimitedHere(code: Code, call: Node, callee: string): boolean {
  const takesOnlyOptions =
    call.args.length === 1 && /request$|#$/.test(callee) && !callee.includes('fetch');
  const at = HTTP_CLIENTS.withBody.test(callee) ? 2 : takesOnlyOptions ? 0 : 1;
  const isUnknown =
    call.args.slice(at).some((arg) => code.valueOf(arg).kind !== 'template') &&
    code.hasUnknownOptions(call, at);
  return (
    isUnknown ||
    code.option(call, /^(signal|timeout|headersTimeout|dispatcher)$/) !== undefined ||
    call.scope.calls(/timeout$|^race$/i)
  );
}
