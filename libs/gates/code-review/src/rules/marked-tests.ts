import { count, defineRule, type Violation } from '#core';
import { locationOf } from '#languages';
import { lineageOf } from '#readers/test-cases';
import { flag } from '#rules';
import { PASSING, testFile, testsOf, type Test } from './edited-tests';
import { changing, type ReviewRule } from './review-rule';

function newlyMarked(
  mark: 'skip' | 'focus',
  describe: (test: Test, all: Test[]) => Pick<Violation, 'message' | 'severity'>,
): ReviewRule['check'] {
  return async function* ({ review }) {
    const { before, after } = await testsOf(review);
    const old = before.filter((test) => test[mark]);
    for (const test of after) {
      const node = test[mark];
      if (!node || test.todo || old.some(({ name }) => name === test.name)) continue;
      const diff = review.edits.find(({ path }) => path === test.path)?.diff;
      const { line } = locationOf(node);
      // A test that was renamed while it was marked keeps its mark's place.
      const wasHere = old.some((each) => {
        const oldLine = locationOf(each[mark] ?? each.node).line;
        return (
          each.path === test.path &&
          (diff?.oldLineOf(line) === oldLine || diff?.replaces(line, oldLine))
        );
      });
      if (!wasHere) yield flag(node, '', { subject: test.title, ...describe(test, after) });
    }
  };
}

export const skippedTest: ReviewRule = defineRule({
  id: 'review/skipped-test',
  twin: 'coverage/skipped-test',
  severity: 'medium',
  summary: 'The change switches a test off, under no condition.',
  why: 'The run stays green while what the test guarded goes unchecked.',
  remedy: 'Mend the test or the code, or delete the test.',
  blocks:
    'Always, since the change then passes by not being tested. A gates-ignore comment records a reason.',
  examples: () => ({
    bad: changing(PASSING, testFile("test.skip('adds', () => {});")),
    good: PASSING,
  }),
  needs: ['review'],
  check: newlyMarked('skip', ({ title }) => ({ message: `"${title}" is skipped.` })),
});

export const focusedTest: ReviewRule = defineRule({
  id: 'review/focused-test',
  twin: 'coverage/focused-test',
  severity: 'high',
  summary: 'The change makes a test the only one that runs.',
  why: 'The other tests of its file are skipped, and the run stays green.',
  remedy: 'Remove "only".',
  blocks: 'When other tests stop running, since nobody means to merge an "only".',
  examples: () => ({
    bad: changing(PASSING, testFile("test.only('adds', () => {});\ntest('rounds', () => {});")),
    good: PASSING,
  }),
  needs: ['review'],
  check: newlyMarked('focus', ({ title, path }, all) => {
    const idle = all.filter(
      (test) =>
        test.path === path &&
        test.kind === 'test' &&
        !lineageOf(test).some(({ focus, skip }) => focus ?? skip),
    );
    return idle.length > 0
      ? { message: `"${title}" keeps ${count(idle.length, 'other test')} from running.` }
      : {
          message: `"${title}" will keep the next test in this file from running.`,
          severity: 'low',
        };
  }),
});
