import { defineRule, type Example } from '#core';
import { isStatement } from '#languages';
import { flag, goFunc, inEachLanguage, OPTIONAL, tsFile, unboundedConcurrency } from '#rules';
import { appliesIf, isService, type Dimension } from '../../dimension';
import { runsPerRequest } from '../request-time';
import { racingWrites } from './shared-maps';

export const concurrency: Dimension = {
  number: 22,
  title: 'Concurrency',
  category: 'quality',
  applies: appliesIf(
    (facts) =>
      facts.code.all('go').length + facts.code.named('unary', 'await').length > 0 ||
      isService(facts),
    'It starts no goroutines, and awaits nothing.',
  ),
  evidence: ({ code }) => [
    ['Shared state is locked', code.named('call', /^R?Lock$/)[0]],
    [
      'Concurrency is bounded',
      code.callsTo(/errgroup#.*SetLimit$/)[0] ??
        code.uses(/^p-(limit|queue|map)#|sync\/semaphore#/)[0],
    ],
  ],
  judgement: 'Whether the tests pass under the race detector.',
  rules: [
    defineRule({
      id: 'readiness/unguarded-shared-map',
      severity: 'critical',
      confidence: 'inferred',

      traits: { vetoes: true },
      summary: 'Several goroutines or requests write one Go map with no lock.',
      why: 'Two writes at once end the process, and recover cannot catch it.',
      remedy: 'Guard it with a mutex, or use sync.Map.',
      examples: () => {
        const tally = (body: string): Example =>
          goFunc(
            'tally(skus []string)',
            `seen := map[string]bool{}\nfor _, sku := range skus {\n  go func() {\n    ${body}\n  }()\n}`,
          );
        return inEachLanguage({
          go: {
            bad: tally('seen[sku] = true'),
            good: tally('mu.Lock()\n    seen[sku] = true\n    mu.Unlock()'),
          },
          nearMiss: goFunc(
            'tally(skus []string)',
            'found := make([]bool, len(skus))\nfor i := range skus {\n  go func() { found[i] = true }()\n}',
          ),
        });
      },
      needs: ['code', 'routes'],
      check: (facts) =>
        racingWrites(facts).map(({ write, map }) =>
          flag(write, `${map.path} is written concurrently, with no lock.`),
        ),
    }),
    defineRule({
      id: 'readiness/unstoppable-work',
      severity: 'medium',
      confidence: 'inferred',
      summary:
        'A goroutine loops with no way out, or forEach starts async work that nothing awaits.',
      why: 'The work outlives its caller, and its failures go unseen.',
      remedy: 'Leave the loop when a context is done. In TypeScript, use for…of or Promise.all.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('watch()', 'go func() {\n  for {\n    poll()\n  }\n}()'),
            good: goFunc(
              'watch(ctx context.Context)',
              'go func() {\n  for ctx.Err() == nil {\n    poll()\n  }\n}()',
            ),
          },
          typescript: {
            bad: tsFile('orders.forEach(async (order) => await save(order));'),
            good: tsFile('for (const order of orders) await save(order);'),
          },
          nearMiss: tsFile('await Promise.all(orders.map(async (order) => await save(order)));'),
        }),
      needs: ['code', 'routes'],
      *check(facts) {
        const { code } = facts;
        for (const loop of code.all('go').flatMap((node) => node.all('loop'))) {
          if (
            loop.children.length === 1 &&
            loop.all('return').length + loop.all('break').length === 0
          )
            // One that is started once is meant to last as long as the process.
            yield flag(
              loop,
              'This goroutine can never end.',
              runsPerRequest(facts, loop, 1) ? {} : OPTIONAL,
            );
        }
        for (const call of code.named('call', 'forEach')) {
          if (call.args[0]?.is('async') && isStatement(call))
            yield flag(
              call,
              'Nothing waits for these callbacks.',
              call.args[0].all('try').length > 0 ? OPTIONAL : {},
            );
        }
      },
    }),
    unboundedConcurrency,
  ],
};
