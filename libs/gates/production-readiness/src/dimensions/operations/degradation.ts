import { defineRule, type Example } from '#core';
import { endOfChain, type Node } from '#languages';
import { HAS_ERROR_BOUNDARY } from '#models';
import { cacheCalls, flag, goFunc, inEachLanguage, tsFile } from '#rules';
import { aboutProject, isDeployed, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';

const usesReact = ({ code, kind }: Pick<ReadinessFacts, 'code' | 'kind'>): boolean =>
  kind === 'front end' && code.uses(/^react-dom/).length > 0;

function errorBoundary({ wide }: Pick<ReadinessFacts, 'wide'>): Node | undefined {
  return (
    wide.named('function', /^(componentDidCatch|getDerivedStateFromError|ErrorBoundary)$/)[0] ??
    wide.named('name', /ErrorBoundary$/)[0] ??
    wide.named('property', /^error(Element|Component)$/)[0] ??
    wide.uses(HAS_ERROR_BOUNDARY)[0]
  );
}

/** As opposed to a test for a miss. */
function testsForFailure({ children, split }: Node): boolean {
  const test = children[split];
  return (
    test !== undefined &&
    (test
      .all('binary')
      .some(({ name, last }) => name === '!=' && /^nil$/i.test(last?.name ?? '')) ||
      test.all('unary').some(({ name, first }) => name === '!' && first?.name === 'Is'))
  );
}

/** Reads of a cache in front of another source, and whether a failure of the cache is survived. */
function cacheAsideReads({
  code,
}: Pick<ReadinessFacts, 'code'>): { read: Node; survives: boolean }[] {
  return cacheCalls(code, /^[gG]et$/)
    .filter(({ scope }) => scope.kind === 'function' && scope.calls(/^(set|setex)$/i))
    .map((read) => {
      if (!read.file.semantics.errorValues)
        return {
          read,
          survives: read.within('try') !== undefined || endOfChain(read).name === 'catch',
        };
      const checks = read.scope
        .all('if')
        .filter((node) => node.end > read.start && testsForFailure(node))
        .slice(0, 1);
      const next = read.scope
        .all('call')
        .find(
          ({ start, name }) =>
            start > endOfChain(read).end && !/^(Is|Errorf|Unmarshal)$/.test(name),
        );
      return {
        read,
        survives: !checks.some(
          (node) =>
            node.last?.last?.kind === 'return' &&
            node.last.last.mentions(/^err$/) &&
            (!next || next.start > node.start),
        ),
      };
    });
}

export const degradation: Dimension = {
  number: 39,
  title: 'Graceful degradation',
  category: 'operations',
  applies: {
    isMet: (facts) => usesReact(facts) || cacheAsideReads(facts).length > 0,
    otherwise: 'It has no cache in front of a source, and no React root.',
    unassessed: isDeployed,
  },
  evidence: (facts) => [
    [
      'A failure of the cache is survived',
      cacheAsideReads(facts).find(({ survives }) => survives)?.read,
    ],
    ['An error boundary catches failures', errorBoundary(facts)],
  ],
  judgement: 'What users get while each dependency is down.',
  rules: [
    defineRule({
      id: 'readiness/cache-failure-is-fatal',
      severity: 'medium',
      confidence: 'inferred',
      standing: 'optional',
      summary: 'A failure of the cache fails the request, although the source could answer it.',
      why: 'The cache becomes a dependency that the service cannot run without.',
      remedy: 'Log the failure, and treat it as a miss.',
      examples: () => {
        const load = (onError: string): Example =>
          goFunc(
            'load(rdb *redis.Client) (string, error)',
            [
              'cached, err := rdb.Get(ctx, key).Result()',
              'if err != nil && err != redis.Nil {',
              `  ${onError}`,
              '}',
              'rdb.Set(ctx, key, refresh(cached), time.Hour)',
              'return cached, nil',
            ].join('\n'),
          );
        const read = (rescue: string): Example =>
          tsFile(
            [
              'const cache = new Redis();',
              'export async function load(key) {',
              `  const value = (await cache.get(key)${rescue}) ?? (await query(key));`,
              '  await cache.setex(key, 60, value);',
              '}',
            ].join('\n'),
          );
        return inEachLanguage({
          go: { bad: load('return "", err'), good: load('slog.Warn("cache", "error", err)') },
          typescript: { bad: read(''), good: read('.catch(asMiss)') },
          nearMiss: tsFile('export const session = (id) => new Redis().get(id);'),
        });
      },
      needs: ['code'],
      check: (facts) =>
        cacheAsideReads(facts)
          .filter(({ survives }) => !survives)
          .map(({ read }) => flag(read, 'If this read fails, the source is never asked.')),
    }),
    defineRule({
      id: 'readiness/no-error-boundary',
      severity: 'high',
      confidence: 'inferred',
      standing: 'optional',
      summary: 'A React application has no error boundary.',
      why: 'One component that throws blanks the whole page.',
      remedy: 'Wrap the application in an error boundary.',
      examples: () => {
        const app = (tree: string): Example =>
          tsFile(
            `import { createRoot } from 'react-dom/client';\ncreateRoot(root).render(${tree});`,
            'src/main.tsx',
          );
        return inEachLanguage({
          typescript: { bad: app('<App />'), good: app('<ErrorBoundary><App /></ErrorBoundary>') },
          nearMiss: tsFile(
            "import { useId } from 'react';\nexport const Label = () => <b id={useId()} />;",
            'src/label.tsx',
          ),
        });
      },
      needs: ['anchor', 'code', 'kind', 'wide'],
      check: (facts) =>
        usesReact(facts) && !errorBoundary(facts)
          ? [aboutProject(facts, 'No error boundary was detected.')]
          : [],
    }),
  ],
};
