import { defineRule, type Violation } from '#core';
import type { Node } from '#languages';
import { flag, inEachLanguage, OPTIONAL, type CodeRule } from './code-rule';
import { isQuery } from './database';
import { goFunc, tsFile } from './examples/snippets';
import { isSent } from './inputs/origin-flow';
import { requestsOf, type RequestFacts } from './inputs/requests';
import { outboundCalls } from './outbound-calls';
import { collectionOf, itemLoopAround } from './query-in-loop';

const BOUND = /sem(aphore)?$|^sem|limit|worker|concurren|pool|batch|chunk|slots|throttle/i;

export const unboundedConcurrency: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/unbounded-concurrency',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'Work starts at once for every item of a collection.',
  why: 'A large collection exhausts connections or memory, here or downstream.',
  remedy: 'Bound it with a worker pool, errgroup.SetLimit or p-limit.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc(
          'sendAll(orders []Order)',
          'for _, order := range orders {\n  go send(order)\n}',
        ),
        good: goFunc(
          'sendAll(orders []Order)',
          'for _, order := range orders {\n  slots <- true\n  go send(order, slots)\n}',
        ),
      },
      typescript: {
        bad: tsFile('await Promise.all(urls.map((url) => fetch(url)));'),
        good: tsFile('await Promise.all(urls.map((url) => limit(() => fetch(url))));'),
      },
      nearMiss: tsFile('await Promise.all(lines.map(async (line) => line.trim()));'),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  *check(facts) {
    const { code } = facts;
    // Only a collection that a client sends can be made as large as anyone likes.
    const standingOf = (items: Node | undefined): Partial<Violation> =>
      items && isSent(requestsOf(facts), items) ? {} : OPTIONAL;
    for (const node of code.all('go')) {
      const loop = itemLoopAround(node);
      const given =
        loop?.first?.last && code.bindingOf(loop.first.last)?.declaration.kind === 'parameter';
      if (given && !node.scope.mentions(BOUND))
        yield flag(node, 'A goroutine starts for each item.', standingOf(collectionOf(loop)));
    }
    const requests = new Set(outboundCalls(code));
    for (const call of code.callsTo(/^Promise\.all(Settled)?$/)) {
      const mapped = call.args[0] && code.valueOf(call.args[0]);
      if (
        mapped?.name !== 'map' ||
        !mapped.receiver ||
        code.valueOf(mapped.receiver).kind === 'array' ||
        mapped.mentions(BOUND)
      )
        continue;
      const calls = mapped.args[0]?.all('call') ?? [];
      const message = 'A query or request starts for every item at once.';
      if (calls.some((inner) => requests.has(inner)))
        yield flag(call, message, standingOf(mapped.receiver));
      // A pool of connections bounds the queries.
      else if (calls.some((inner) => isQuery(code, inner))) yield flag(call, message, OPTIONAL);
    }
  },
});
