import { defineRule } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import {
  cacheCalls,
  flag,
  goFunc,
  goService,
  inEachLanguage,
  OPTIONAL,
  tsFile,
  tsService,
} from '#rules';
import { appliesIf, isDeployed, type Dimension } from '../../dimension';
import { comesFromHandler } from '../request-time';

/** Maps that live as long as the process, and are called a cache. */
function memoryCaches(code: Code): { node: Node; name: string }[] {
  return [
    ...code.all('assign').filter(({ scope }) => scope.kind === 'file'),
    ...code.all('field'),
  ].flatMap((node) => {
    const name = (node.kind === 'field' ? node.name : node.first?.name) ?? '';
    const { declared, last } = node;
    const isMap =
      (declared ?? last?.declared)?.name === 'map' || (last?.is('new') && last.name === 'Map');
    return isMap && /cache$/i.test(name) ? [{ node, name }] : [];
  });
}

export const caching: Dimension = {
  number: 40,
  title: 'Caching',
  category: 'quality',
  applies: appliesIf(
    ({ code }) =>
      cacheCalls(code, /^[gGsS]et/).length +
        memoryCaches(code).length +
        code.uses(/lru|cache-manager|ristretto|go-cache/).length >
      0,
    'It keeps no cache.',
  ),
  evidence: ({ code }) => [
    [
      'Entries expire',
      cacheCalls(code, /^(setex|setEx|SetEx|[eE]xpire)$/)[0] ??
        code
          .named('property', /^(ttl|EX)$/)
          .find((node) => /cache|redis/i.test(node.closest('call')?.path ?? '')),
    ],
    ['Entries are invalidated', cacheCalls(code, /^[dD]el$/)[0]],
  ],
  judgement:
    'Whether writes invalidate what they change, and what happens when many requests miss at once.',
  rules: [
    defineRule({
      id: 'readiness/unbounded-cache',
      severity: 'high',
      confidence: 'inferred',
      summary: "A service's in-memory cache is added to, and never evicts.",
      why: 'It grows until the process runs out of memory.',
      remedy: 'Use an LRU cache with a size or an age limit.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(
              '',
              'var cache = map[string]int{}\n\nfunc keep(key string) { cache[key] = 1 }',
            ),
            good: goService(
              '',
              'var cache = map[string]int{}\n\nfunc keep(key, oldest string) {\n  delete(cache, oldest)\n  cache[key] = 1\n}',
            ),
          },
          typescript: {
            bad: tsService('const cache = new Map();\nconst keep = (key) => cache.set(key, 1);'),
            good: tsService(
              'const cache = new LRUCache({ max: 500 });\nconst keep = (key) => cache.set(key, 1);',
            ),
          },
          nearMiss: tsService(
            'const cache = new WeakMap();\nconst keep = (key) => cache.set(key, 1);',
          ),
        }),
      needs: ['code', 'kind', 'routes'],
      *check(facts) {
        for (const { node, name } of isDeployed(facts) ? memoryCaches(facts.code) : []) {
          const { root } = node.file;
          const evicts =
            root
              .all('call')
              .some(
                (call) =>
                  /^(delete|clear)$/.test(call.name) &&
                  (call.receiver ?? call.args[0])?.name === name,
              ) ||
            root.all('assign').some((each) => each.name === '=' && each.first?.name === name);
          const keys = [
            ...root
              .all('call')
              .flatMap((call) =>
                call.name === 'set' && call.receiver?.name === name ? call.args.slice(0, 1) : [],
              ),
            ...root
              .all('assign')
              .flatMap(({ first }) =>
                first?.kind === 'index' && first.first?.name === name ? first.args : [],
              ),
          ];
          if (evicts || keys.length === 0) continue;
          // Other keys, such as those of tenants or of files, are few.
          const grows = keys.some((key) => comesFromHandler(facts, key));
          yield flag(node, `Nothing is ever removed from ${name}.`, grows ? {} : OPTIONAL);
        }
      },
    }),
    defineRule({
      id: 'readiness/cache-without-expiry',
      severity: 'medium',
      confidence: 'inferred',
      summary: 'A Redis key is set with no expiry.',
      why: 'It stays stale for ever, and the store fills up.',
      remedy: 'Give it a time to live.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('keep(rdb *redis.Client)', 'rdb.Set(ctx, key, value, 0)'),
            good: goFunc('keep(rdb *redis.Client)', 'rdb.Set(ctx, key, value, time.Hour)'),
          },
          typescript: {
            bad: tsFile('await new Redis().set(key, value);'),
            good: tsFile("await new Redis().set(key, value, 'EX', 60);"),
          },
          nearMiss: tsFile('new Map().set(key, value);'),
        }),
      needs: ['code'],
      check: ({ code }) =>
        cacheCalls(code, /^[sS]et$/)
          .filter(
            ({ name, args, scope }) =>
              (name === 'Set' ? args[3]?.name === '0' : args.length === 2) &&
              !scope.calls(/expire/i),
          )
          // Where nothing reads it first, Redis may be the store itself.
          .map((call) =>
            flag(call, 'This key never expires.', call.scope.calls(/^[gG]et$/) ? {} : OPTIONAL),
          ),
    }),
  ],
};
