import { count, defineRule, listSome, unique, type Violation } from '#core';
import { flag } from '#rules';
import { PASSING, testFile, testsOf, type Test } from './edited-tests';
import { changing, type ReviewRule } from './review-rule';

/** For each file that has fewer tests than it had, those that no file has any more. */
function* lostTests(before: readonly Test[], after: readonly Test[]): Iterable<Violation> {
  const written = (tests: readonly Test[], file: string): Test[] =>
    tests.filter(({ path, kind, todo }) => path === file && kind === 'test' && !todo);
  for (const file of unique(before.map(({ path }) => path))) {
    const lost = written(before, file).filter(
      (old) => !after.some(({ name, todo }) => name === old.name && !todo),
    );
    if (lost.length === 0 || written(after, file).length >= written(before, file).length) continue;
    const titles = listSome(lost.map(({ title }) => `"${title}"`));
    yield { file, message: `The change removes ${titles}.`, severity: 'low', subject: titles };
  }
}

export const removedAssertion: ReviewRule = defineRule({
  id: 'review/removed-assertion',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'A test asserts less than it did, and no other test took that over.',
  why: 'Deleting an assertion is the quickest way to make a failing test pass.',
  remedy: 'Put it back. If the behaviour is really gone, assert what took its place.',
  blocks:
    'When a test is left with no assertion and no new call, since it can then no longer fail.',
  examples: () => ({
    bad: changing(PASSING, testFile("test('adds', () => {\n  expect(total(1, 2)).toBe(3);\n});")),
    good: PASSING,
  }),
  needs: ['review'],
  async *check({ review }) {
    const { before, after } = await testsOf(review);
    const total = (tests: Test[]): number =>
      tests.reduce((sum, { parent, assertions }) => (parent ? sum : sum + assertions), 0);
    const fell = total(after) < total(before);
    if (fell) yield* lostTests(before, after);
    for (const test of after) {
      if (
        test.kind !== 'test' ||
        test.skip ||
        after.some(({ parent }) => parent?.node === test.node)
      )
        continue;
      const same = before.filter(({ path, title }) => path === test.path && title === test.title);
      const had = Math.min(...same.map(({ assertions }) => assertions));
      if (same.length === 0 || test.assertions >= had || same[0]?.node.text === test.node.text)
        continue;
      const subject = test.title;
      if (test.assertions === 0) {
        // A call that is new here may be a helper that asserts, in a way that cannot be seen.
        const oldCalls = new Set(
          same.flatMap(({ node }) => node.all('call').map(({ name }) => name)),
        );
        const isBare = test.node.all('call').every(({ name }) => oldCalls.has(name));
        yield flag(test.node, `"${subject}" no longer asserts anything.`, {
          subject,
          ...(isBare && { confidence: 'verified' }),
        });
      } else if (fell)
        yield flag(
          test.node,
          `"${subject}" has ${count(test.assertions, 'assertion')}, and had ${had}.`,
          { subject },
        );
    }
  },
});
