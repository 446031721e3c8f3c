import { defineRule, unique } from '#core';
import type { Node } from '#languages';
import {
  flag,
  goFunc,
  goService,
  inEachLanguage,
  INFERRED,
  outboundCalls,
  tsFile,
  tsService,
} from '#rules';
import { appliesIf, isDeployed, lacks, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';

const DEADLINE = /^With(Timeout|Deadline)/;

function* goWithoutTimeout({
  code,
  wide,
}: Pick<ReadinessFacts, 'code' | 'wide'>): Iterable<[Node, boolean]> {
  const setsTimeout = (node: Node): boolean =>
    node.all('assign').some(({ first }) => first?.name === 'Timeout');
  const defaultHasOne = wide
    .named('member', 'DefaultClient')
    .some(
      ({ parent }) =>
        parent?.name === 'Timeout' ||
        (parent?.kind === 'assign' && parent.first?.name === 'DefaultClient'),
    );
  const takesContext = (node: Node): boolean => node.calls(/WithContext$/);
  for (const call of defaultHasOne
    ? []
    : code.callsTo(/^net\/http#(DefaultClient\.)?(Get|Post|PostForm|Head|Do)$/)) {
    // A request that is made elsewhere, or with a caller's context, may carry a deadline.
    if (call.name !== 'Do') yield [call, true];
    else if (!call.scope.calls(DEADLINE))
      yield [call, call.scope.calls(/^NewRequest$/) && !takesContext(call.scope)];
  }
  for (const client of code.uses(/^net\/http#Client$/).filter(({ kind }) => kind === 'object')) {
    const { root } = client.file;
    if (
      !client.get('Timeout') &&
      !setsTimeout(client.scope) &&
      !root.calls(DEADLINE) &&
      !root.mentions(/^ResponseHeaderTimeout$/)
    )
      yield [client, false];
  }
  for (const client of code.callsTo(/resty#New$/))
    if (!client.file.root.calls(/^SetTimeout$/)) yield [client, false];
}

function* scriptWithoutTimeout({
  code,
  wide,
}: Pick<ReadinessFacts, 'code' | 'wide'>): Iterable<[Node, boolean]> {
  const shared = wide
    .callsTo(/^(axios#create|got#extend|@nestjs\/axios#HttpModule\.register(Async)?)$/)
    .some((call) => call.mentions(/^timeout$/) || wide.hasUnknownOptions(call));
  const global =
    wide.named('member', 'timeout').some(({ path }) => path.includes('defaults')) ||
    wide.named('call', 'setGlobalDispatcher').length > 0;
  for (const call of global ? [] : outboundCalls(code)) {
    const callee = code.callee(call);
    // ky has a timeout of its own.
    if (
      call.file.isGo ||
      callee.startsWith('ky#') ||
      (shared && /create\(|extend\(|Instance|HttpService/.test(callee))
    )
      continue;
    const optionsAt =
      /^(post|put|patch)$/.test(call.name) && callee.includes('axios')
        ? 2
        : call.args.length === 1 && /request$|#$/.test(callee) && !callee.includes('fetch')
          ? 0
          : 1;
    const unknown =
      call.args.slice(optionsAt).some((arg) => code.valueOf(arg).kind !== 'template') &&
      code.hasUnknownOptions(call, optionsAt);
    if (
      unknown ||
      code.option(call, /^(signal|timeout|headersTimeout|dispatcher)$/) ||
      call.scope.calls(/timeout$|^race$/i)
    )
      continue;
    const wrapped =
      call.scope.parent?.kind === 'call' && /timeout|breaker|retry/i.test(call.scope.parent.path);
    yield [
      call,
      !wrapped &&
        !/Instance|HttpService/.test(callee) &&
        !/^(request|req)$/.test(call.args[0]?.name ?? ''),
    ];
  }
}

const callsOut = ({ code, runsOnServer }: Pick<ReadinessFacts, 'code' | 'runsOnServer'>): boolean =>
  outboundCalls(code).some(runsOnServer);

export const resilience: Dimension = {
  number: 36,
  title: 'Resilience',
  category: 'operations',
  applies: appliesIf(callsOut, 'It makes no outbound HTTP call from a server.'),
  evidence: ({ code, evidenceOf }) => [
    [
      'Calls have a time limit',
      [...code.uses(/^net\/http#Client$|^axios#create$/), ...outboundCalls(code)].find((node) =>
        node.mentions(/^[tT]imeout$/),
      ) ?? code.callsTo(/^AbortSignal\.timeout$/)[0],
    ],
    ['A circuit breaker guards a dependency', evidenceOf('circuit-breaker')],
  ],
  judgement: 'Whether each inner timeout is shorter than the one around it.',
  rules: [
    defineRule({
      id: 'readiness/http-call-without-timeout',
      severity: 'critical',
      summary: 'An outbound HTTP call has no time limit.',
      why: 'When the other side hangs, so does every request that waits on it.',
      remedy: 'Give the client a Timeout, or pass a deadline or AbortSignal.timeout().',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('use(http.Get(url))'),
            good: goService(
              'client := http.Client{Timeout: 5 * time.Second}\nuse(client.Get(url))',
            ),
          },
          typescript: {
            bad: tsService('await fetch(url);'),
            good: tsService('await fetch(url, { signal: AbortSignal.timeout(5000) });'),
          },
          nearMiss: tsService(
            'const client = axios.create({ timeout: 5000 });\nawait client.get(url);\nawait fetch(url, options);',
          ),
        }),
      needs: ['code', 'kind', 'runsOnServer', 'wide'],
      *check(facts) {
        for (const [node, certain] of [
          ...goWithoutTimeout(facts),
          ...scriptWithoutTimeout(facts),
        ]) {
          if (!facts.runsOnServer(node)) continue;
          yield flag(
            node,
            node.kind === 'object'
              ? 'This client has no Timeout.'
              : `${node.first?.path ?? 'This call'} has no time limit.`,
            certain && isDeployed(facts)
              ? {}
              : {
                  ...INFERRED,
                  ...(!certain && node.file.root.calls(/WithContext$/) && { severity: 'medium' }),
                },
          );
        }
      },
    }),
    defineRule({
      id: 'readiness/retry-without-backoff',
      severity: 'high',
      confidence: 'inferred',
      summary: 'A loop repeats a failed request with no pause.',
      why: 'It multiplies the load on a service that is already failing.',
      remedy: 'Wait longer after each attempt, with some jitter.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc(
              'send(url string)',
              'for attempt := 0; attempt < 3; attempt++ {\n  use(http.Get(url))\n}',
            ),
            good: goFunc(
              'send(url string)',
              'for attempt := 0; attempt < 3; attempt++ {\n  use(http.Get(url))\n  time.Sleep(backoff(attempt))\n}',
            ),
          },
          typescript: {
            bad: tsFile('for (let attempt = 0; attempt < 3; attempt++) await fetch(url);'),
            good: tsFile(
              'for (let attempt = 0; attempt < 3; attempt++) await fetch(url).catch(() => sleep(2 ** attempt));',
            ),
          },
          nearMiss: tsFile('for (let page = 0; page < 3; page++) await fetch(url + page);'),
        }),
      needs: ['code'],
      check: ({ code }) =>
        unique(outboundCalls(code).flatMap((call) => call.within('loop') ?? []))
          .filter(
            (loop) =>
              loop.children
                .slice(0, -1)
                .some((part) => part.mentions(/attempt|retr(y|ies)|^tries$/i)) &&
              !loop.calls(/sleep|wait|delay|backoff|^After$|Timer$|setTimeout/i),
          )
          .map((loop) => flag(loop, 'This loop retries at once.')),
    }),
    defineRule({
      id: 'readiness/no-circuit-breaker',
      severity: 'medium',
      confidence: 'inferred',
      traits: { asksFor: 'circuit-breaker' },
      summary: 'A service calls others with no circuit breaker.',
      why: "A dependency's outage then ties up this service too.",
      remedy: 'Wrap the calls in a breaker. If a service mesh does it, say so under "provided".',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('use(http.Get(url))'),
            good: goService(
              'gobreaker.NewCircuitBreaker(settings).Execute(func() (any, error) { return http.Get(url) })',
            ),
          },
          typescript: {
            bad: tsService('await fetch(url);'),
            good: tsService(
              "const Breaker = require('opossum');\nawait new Breaker(() => fetch(url)).fire();",
            ),
          },
          nearMiss: tsService(),
        }),
      needs: ['anchor', 'code', 'evidenceOf', 'kind', 'runsOnServer'],
      check: lacks(
        'circuit-breaker',
        (facts) => isDeployed(facts) && callsOut(facts),
        'It calls other services, and no circuit breaker was detected.',
      ),
    }),
  ],
};
