import type { Code } from '#analysis';
import { defineRule, unique, uniqueBy } from '#core';
import { endOfChain, type Node } from '#languages';
import {
  builtString,
  flag,
  goFunc,
  goService,
  inEachLanguage,
  INFERRED,
  OPTIONAL,
  outboundCalls,
  tsFile,
  tsService,
} from '#rules';
import { appliesIf, isDeployed, lacks, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';
import { onRequestPaths } from '../common-questions';
import { unlimitedCalls, type Unlimited } from './time-limits';

/** A call whose failure is ignored is a courtesy, such as a check for updates. */
function isCourtesy(call: Node): boolean {
  const last = endOfChain(call);
  const handler = last.name === 'catch' ? last.args[0] : call.within('try')?.childrenOf('catch')[0];
  return handler?.last?.kind === 'block' && handler.last.children.length === 0;
}

/** Only a browser can fetch a path with no host, and it gives up by itself. */
function callsOwnOrigin(code: Code, call: Node): boolean {
  const [url] = call.args;
  const isFetch = call.kind === 'call' && code.foreignOrigin(call.first) === 'fetch';
  return isFetch && url !== undefined && /^\/(?!\/)/.test(builtString(code, url).text);
}

/** Middleware gives each request's context a deadline, which the calls that take that context share. */
function limitsRequests(code: Code): boolean {
  return code
    .callsTo(/^context#With(Timeout|Deadline)$/)
    .some(({ scope }) => scope.calls(/^WithContext$/) && scope.calls(/^(ServeHTTP|Next)$/));
}

/** One for each cause, among those that make a request wait. Where none does, the first that is certain. */
function worthListing(
  facts: Pick<ReadinessFacts, 'allRoutes' | 'kind' | 'wide'>,
  all: readonly Unlimited[],
): Unlimited[] {
  const certain = all.filter(({ isCertain }) => isCertain);
  const holdsRequest = onRequestPaths(facts);
  const pressing = certain.filter(
    ({ calls }) => facts.kind === 'worker' || calls.some(holdsRequest),
  );
  if (pressing.length > 0) return uniqueBy(pressing, ({ cause }) => cause);
  if (facts.kind === 'library') return [];
  const doubtful = limitsRequests(facts.wide)
    ? []
    : all.filter(({ calls }) => calls.some(holdsRequest));
  return (certain.length > 0 ? certain : doubtful).slice(0, 1);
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
      standing: 'house',
      blocks:
        'Not by default. The call works until the other side hangs, and few owners would hold a merge for that.',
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
      needs: ['allRoutes', 'code', 'kind', 'runsOnServer', 'wide'],
      check(facts) {
        const all = unlimitedCalls(facts).filter(({ node }) => facts.runsOnServer(node));
        const listed = worthListing(
          facts,
          all.filter(({ node }) => !isCourtesy(node) && !callsOwnOrigin(facts.code, node)),
        );
        return all.map((each) => {
          const { node, isCertain } = each;
          const message =
            node.kind === 'object'
              ? 'This client has no Timeout.'
              : `${node.first?.path ?? 'This call'} has no time limit.`;
          return flag(node, message, {
            ...(!(isCertain && isDeployed(facts)) && INFERRED),
            ...(!isCertain && node.file.root.calls(/WithContext$/) && { severity: 'medium' }),
            ...(!listed.includes(each) && OPTIONAL),
          });
        });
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
      standing: 'optional',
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
