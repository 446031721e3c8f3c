import { count, defineRule, parentOf, type Violation } from '#core';
import { locationOf, type Node } from '#languages';
import { assertionsOf, lineageOf, titleOf, type TestCase } from '#readers/test-cases';
import type { CoverageFacts, CoverageRule } from '../facts';
import { FREE, PAID, withTests } from './examples';

function casesIn({ tests, scope }: Pick<CoverageFacts, 'tests' | 'scope'>): TestCase[] {
  return tests.files.filter(({ file }) => scope.has(file.path)).flatMap(({ cases }) => cases);
}

function about(test: TestCase, node: Node, says: string): Violation {
  return {
    ...locationOf(node),
    statementLine: locationOf(test.node).line,
    subject: titleOf(test),
    message: `"${titleOf(test)}" ${says}.`,
  };
}

export const skippedTest: CoverageRule = defineRule({
  id: 'coverage/skipped-test',
  severity: 'medium',
  summary: 'A test is always skipped. A skip under a condition is not reported.',
  why: 'It looks like protection, and gives none.',
  remedy: 'Make it pass, or delete it.',
  examples: () => ({
    bad: withTests(PAID, FREE.replace('test(', 'test.skip(')),
    good: withTests(PAID, FREE),
  }),
  needs: ['scope', 'tests'],
  *check(facts) {
    for (const test of casesIn(facts)) {
      const isFirst = lineageOf(test).find(({ skip }) => skip) === test;
      if (test.skip && isFirst)
        yield about(test, test.skip, test.todo ? 'is still to be written' : 'is skipped');
    }
  },
});

export const focusedTest: CoverageRule = defineRule({
  id: 'coverage/focused-test',
  severity: 'high',
  summary: 'A test is marked as the only one to run. It blocks if that leaves another out.',
  why: 'The other tests of its file are silently left out.',
  remedy: 'Remove the "only", or the "f" in front of its name.',
  examples: () => ({
    bad: withTests(PAID, FREE.replace('test(', 'test.only(')),
    good: withTests(PAID, FREE),
  }),
  needs: ['scope', 'tests'],
  *check(facts) {
    for (const { file, cases } of facts.tests.files) {
      const focused = facts.scope.has(file.path) ? cases.filter(({ focus }) => focus) : [];
      const isLeftOut = (test: TestCase): boolean =>
        test.kind === 'test' && !lineageOf(test).some(({ focus, skip }) => focus ?? skip);
      const leftOut = focused.length > 0 ? cases.filter(isLeftOut).length : 0;
      for (const test of focused) {
        yield leftOut > 0
          ? about(test, test.node, `is focused, which leaves out ${count(leftOut, 'other test')}`)
          : {
              ...about(test, test.node, 'is focused, and would leave out any test that joins it'),
              severity: 'low',
            };
      }
    }
  },
});

/** Such a test is there to fail by crashing. */
const ONLY_SURVIVES =
  /(?<![a-z])(panic|throw|crash|no.?ops?(?![a-z])|nil.?safe|race(?![a-z])|smoke)/i;

export const noAssertion: CoverageRule = defineRule({
  id: 'coverage/no-assertion',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'A test asserts nothing, by itself or through a helper.',
  why: 'It raises coverage, and passes whatever the code returns.',
  remedy: 'Assert on the result. If not crashing is the point, say so in its name.',
  examples: () => ({
    bad: withTests(PAID, "test('a large order ships free', () => shipping(5000));"),
    good: withTests(PAID, FREE),
  }),
  needs: ['scope', 'tests'],
  *check(facts) {
    const cases = casesIn(facts);
    const parents = new Set(cases.map(({ parent }) => parent));
    for (const test of cases) {
      // A subtest may only prepare what its parent then checks.
      const judged = lineageOf(test).filter(({ kind }) => kind === 'test');
      const isLeaf = test.kind === 'test' && test.body && !parents.has(test);
      if (!isLeaf || lineageOf(test).some(({ skip }) => skip)) continue;
      const said = [
        titleOf(test).replace(/(?<=[a-z])(?=[A-Z])/g, ' '),
        ...(test.body?.all('comment') ?? []).map(({ text }) => text),
      ];
      if (said.some((text) => ONLY_SURVIVES.test(text))) continue;
      const checksAround = (outer: TestCase): boolean =>
        assertionsOf(facts.tests.code, outer).some(
          (node) => outer === test || node.scope === outer.body,
        );
      if (!judged.some(checksAround)) yield about(test, test.node, 'asserts nothing');
    }
  },
});

const worker = (test: string): Record<string, string> => ({
  'go.mod': 'module example.com/worker\n\ngo 1.19\n',
  'worker.go': 'package worker\n\nfunc Start(done chan bool) {\n\tgo close(done)\n}\n',
  'worker_test.go': `package worker\n\n${test}\n`,
});

export const uncheckedGoroutines: CoverageRule = defineRule({
  id: 'coverage/no-leak-check',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'A Go package starts goroutines, and its tests never check for leaked ones.',
  why: 'A goroutine that never ends passes every test, and exhausts memory in production.',
  remedy: 'Call goleak.VerifyTestMain(m) in TestMain, or defer goleak.VerifyNone(t) in its tests.',
  examples: () => ({
    bad: worker('import "testing"\n\nfunc TestMain(m *testing.M) {\n\tm.Run()\n}'),
    good: worker(
      'import (\n\t"testing"\n\n\t"go.uber.org/goleak"\n)\n\nfunc TestMain(m *testing.M) {\n\tgoleak.VerifyTestMain(m)\n}',
    ),
  }),
  needs: ['scope', 'tests'],
  *check({ tests: { code, goroutines }, scope }) {
    const LEAK_CHECK =
      /goleak#(Verify|Find)|leaktest#Check|leakcheck#|^runtime#NumGoroutine|synctest#(Test|Run)|gleak#/;
    const direct = code.callsTo(LEAK_CHECK);
    const helpers = direct.flatMap((call) =>
      call.scope.name ? code.named('call', call.scope.name) : [],
    );
    const settled = new Set([...direct, ...helpers].map(({ file }) => parentOf(file.path)));
    for (const start of goroutines) {
      const { path, packageName } = start.file;
      // What `main` itself starts ends with the program.
      const isForLife =
        packageName === 'main' &&
        start.file.root.childrenOf('function').some((f) => f.name === 'main' && f.contains(start));
      if (isForLife || !scope.has(path) || settled.has(parentOf(path))) continue;
      settled.add(parentOf(path));
      yield {
        ...locationOf(start),
        subject: `package ${packageName}`,
        message: `Package ${packageName} starts goroutines, and none of its tests checks for leaks.`,
      };
    }
  },
});
