import { count, defineRule } from '#core';
import { goFunc, goService, inEachLanguage, OPTIONAL, tsFile, tsService } from '#rules';
import { aboutProject, CODE, isDeployed, isService, topOf, type Dimension } from '../../dimension';
import { stepThatDoes, unreadableStep } from '../../project/ci-jobs';
import type { ReadinessFacts } from '../../readiness-facts';
import { usesDatabase } from '../common-questions';

const integrationTest = ({
  testFiles,
  texts,
}: Pick<ReadinessFacts, 'testFiles' | 'texts'>): string | undefined =>
  testFiles.find((path) => /integration|e2e/i.test(path)) ??
  texts.find(
    ({ role, text }) =>
      role === 'test' &&
      /["'](supertest|net\/http\/httptest|[\w./@-]{0,100}testcontainers[\w./-]{0,100})["']|\.inject\(\{/.test(
        text,
      ),
  )?.path;

/** A collection of requests or a script tests a service from outside, and is no test file in its language. */
const isTestedFromOutside = (facts: Pick<ReadinessFacts, 'ciCommands' | 'texts'>): boolean =>
  facts.texts.some(({ role }) => role === 'test') && stepThatDoes('test', facts) !== undefined;

export const testing: Dimension = {
  number: 19,
  title: 'Testing',
  category: 'quality',
  applies: CODE,
  evidence: (facts) => [
    [`It has ${count(facts.testFiles.length, 'test file')}`, topOf(facts.testFiles[0])],
    ['It has integration tests', topOf(integrationTest(facts))],
  ],
  judgement: 'Whether the tests cover the paths that matter. The test-coverage gate measures that.',
  rules: [
    defineRule({
      id: 'readiness/no-tests',
      severity: 'high',
      confidence: 'inferred',

      traits: { vetoes: true },
      summary: 'A project has logic and no tests.',
      why: 'Nothing shows that a change keeps it working.',
      remedy: 'Start with tests of the paths that would cost most if they broke.',
      examples: () => {
        const go = goFunc('Total(cents int) int', 'if cents < 0 {\n  return 0\n}\nreturn cents');
        const script = tsFile(
          'export function total(cents) {\n  if (cents < 0) return 0;\n  return cents;\n}',
        );
        return inEachLanguage({
          go: { bad: go, good: { ...go, 'orders/orders_test.go': 'package orders\n' } },
          typescript: {
            bad: script,
            good: {
              ...script,
              'src/orders.test.ts': "test('total', () => expect(total(-1)).toBe(0));\n",
            },
          },
          nearMiss: tsFile('export interface Order {\n  sku: string;\n}'),
        });
      },
      needs: ['anchor', 'ciCommands', 'code', 'kind', 'pipelines', 'project', 'testFiles', 'texts'],
      check: (facts) =>
        facts.testFiles.length === 0 &&
        !isTestedFromOutside(facts) &&
        (facts.code.all('if').length > 0 || isDeployed(facts))
          ? [
              {
                ...aboutProject(facts, 'No test file was found in the project.'),
                // A part of a workspace is often tested through the service that uses it.
                ...(!isDeployed(facts) && facts.project.root !== '.' && OPTIONAL),
                // Where CI tests nothing at all, ci-without-tests names the one cause.
                ...(isDeployed(facts) &&
                  facts.pipelines.length > 0 &&
                  !stepThatDoes('test', facts) &&
                  !unreadableStep(facts) &&
                  OPTIONAL),
              },
            ]
          : [],
    }),
    defineRule({
      id: 'readiness/no-integration-tests',
      severity: 'medium',
      standing: 'optional',
      confidence: 'inferred',
      summary: 'A service with a database has unit tests only.',
      why: 'Its routes and queries first run together in production.',
      remedy: 'Test it through HTTP, against a real database.',
      examples: () => {
        const go = { ...goService('sql.Open("pgx", url)'), 'main_test.go': 'package main\n' };
        const script = {
          ...tsService('const db = new Pool();'),
          'src/main.test.ts': 'export {};\n',
        };
        return inEachLanguage({
          go: {
            bad: go,
            good: { ...go, 'main_test.go': 'package main\n\nimport "net/http/httptest"\n' },
          },
          typescript: {
            bad: script,
            good: { ...script, 'src/main.test.ts': "import request from 'supertest';\n" },
          },
          nearMiss: { ...tsService(), 'src/main.test.ts': 'export {};\n' },
        });
      },
      needs: ['anchor', 'code', 'kind', 'testFiles', 'texts'],
      check: (facts) =>
        isService(facts) &&
        facts.testFiles.length > 0 &&
        usesDatabase(facts) &&
        !integrationTest(facts)
          ? [aboutProject(facts, 'No integration test was detected in the project.')]
          : [],
    }),
  ],
};
