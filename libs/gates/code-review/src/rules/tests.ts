import {
  count,
  isGoFile,
  listSome,
  memoise,
  unique,
  parentOf,
  relativePath,
  type Example,
  type Violation,
} from '#core';
import { isCodeFile, locationOf, nameOfFunction, type Node } from '#readers/code';
import {
  assertionsOf,
  isTestFile,
  lineageOf,
  testsIn,
  titleOf,
  type TestCase,
} from '#readers/test-cases';
import { flag, tsFile } from '#rules';
import { codeEdits, pathsOn, type FileEdit, type Review, type Side } from '../change/review';
import { changing, type ReviewRule } from './review-rule';
import { productionCode } from './shared-rules';

interface Test extends TestCase {
  title: string;
  /** The path of its file after the change. */
  path: string;
  assertions: number;
}

const testEdits = ({ edits, context }: Review): FileEdit[] =>
  edits.filter(
    ({ path }) => isCodeFile(path) && isTestFile(relativePath(context.project.root, path)),
  );

async function testsOn(review: Review, side: Side): Promise<Test[]> {
  const edits = testEdits(review);
  const code = await review[side].codeOf(pathsOn(side, edits));
  return code.files.flatMap((file) =>
    testsIn(code, file).cases.map((test) => ({
      ...test,
      title: titleOf(test),
      path: edits.find((edit) => edit[side]?.path === file.path)?.path ?? file.path,
      assertions: assertionsOf(code, test).length,
    })),
  );
}

const testsOf = memoise(async (review: Review) => ({
  before: await testsOn(review, 'before'),
  after: await testsOn(review, 'after'),
}));

const testFile = (test: string): Example => tsFile(test, 'src/total.test.ts');
const PASSING = testFile(
  "test('adds', () => {\n  expect(total(1, 2)).toBe(3);\n  expect(total()).toBe(0);\n});",
);

function newlyMarked(
  mark: 'skip' | 'focus',
  describe: (test: Test, all: Test[]) => Pick<Violation, 'message' | 'severity'>,
): ReviewRule['review'] {
  return async function* (review) {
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

export const skippedTest: ReviewRule = {
  id: 'review/skipped-test',
  twin: 'coverage/skipped-test',
  severity: 'medium',
  summary: 'The change switches a test off, under no condition.',
  why: 'The run stays green while what the test guarded goes unchecked.',
  remedy: 'Mend the test or the code, or delete the test.',
  examples: { bad: changing(PASSING, testFile("test.skip('adds', () => {});")), good: PASSING },
  review: newlyMarked('skip', ({ title }) => ({ message: `"${title}" is skipped.` })),
};

export const focusedTest: ReviewRule = {
  id: 'review/focused-test',
  twin: 'coverage/focused-test',
  severity: 'high',
  summary: 'The change makes a test the only one that runs.',
  why: 'The other tests of its file are skipped, and the run stays green.',
  remedy: 'Remove "only".',
  examples: {
    bad: changing(PASSING, testFile("test.only('adds', () => {});\ntest('rounds', () => {});")),
    good: PASSING,
  },
  review: newlyMarked('focus', ({ title, path }, all) => {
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
};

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

export const removedAssertion: ReviewRule = {
  id: 'review/removed-assertion',
  severity: 'medium',
  confidence: 'inferred',
  summary:
    'A test asserts less than it did, and no other test took that over. With none left, it blocks.',
  why: 'Deleting an assertion is the quickest way to make a failing test pass.',
  remedy: 'Put it back. If the behaviour is really gone, assert what took its place.',
  examples: {
    bad: changing(PASSING, testFile("test('adds', () => {\n  expect(total(1, 2)).toBe(3);\n});")),
    good: PASSING,
  },
  async *review(review) {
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
};

const DECIDES = ['if', 'loop', 'switch', 'choice', 'catch'] as const;

/** The named functions in which the change wrote a decision or a calculation. */
async function changedFunctions(review: Review): Promise<Node[]> {
  const { code } = await productionCode(review, 'after');
  const edits = codeEdits(review, 'production');
  const squeeze = (text: string): string => text.replace(/\s/g, '');
  const moved = new Set(edits.flatMap(({ diff }) => diff.removedLines.map(squeeze)));
  const logic = [
    ...DECIDES.flatMap((kind) => code.all(kind)).filter(
      (node) => !/\berr != nil \{/.test(node.text.split('\n')[0] ?? ''),
    ),
    ...code.named('binary', /^([-*/%]|[<>]=?)$/),
  ];
  const functions = logic.flatMap((node) => {
    const diff = edits.find(({ path }) => path === node.file.path)?.diff;
    const { line } = locationOf(node);
    if (!diff?.isAdded(line) || moved.has(squeeze(diff.after[line - 1] ?? ''))) return [];
    let named = node.closest('function');
    while (named && nameOfFunction(named) === '') named = named.closest('function');
    return named ?? [];
  });
  return [...new Set(functions)];
}

const TOTAL = (condition: string): Example =>
  tsFile(`export function shipping(goods) {\n  return ${condition} ? 0 : 5;\n}`);
const EDITED = changing(TOTAL('goods > 50'), TOTAL('goods >= 50'));

export const untestedChange: ReviewRule = {
  id: 'review/untested-change',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'Logic changed, and no test of its project, or of its Go package, changed with it.',
  why: 'If the old tests pass both before and after, none of them checks the difference.',
  remedy: 'Add a test that fails without this change.',
  examples: { bad: EDITED, good: { ...EDITED, ...PASSING } },
  async *review(review) {
    const tests = review.changed
      .filter(({ path, status }) => status !== 'deleted' && isTestFile(path))
      .map(({ path }) => path);
    const untested: Node[] = [];
    for (const node of await changedFunctions(review)) {
      const { path } = node.file;
      const isNear = (test: string): boolean =>
        isGoFile(path)
          ? parentOf(test) === parentOf(path)
          : review.projectOf(test) === review.projectOf(path);
      if (tests.some(isNear)) continue;
      const naming = await review.after.matching(tests, (text) =>
        text.includes(`${nameOfFunction(node)}(`),
      );
      if (naming.length === 0) untested.push(node);
    }
    const [first, ...rest] = untested;
    if (!first) return;
    const others = rest.length > 0 ? ` and ${count(rest.length, 'other function')}` : '';
    yield flag(first, `The logic of ${nameOfFunction(first)}${others} changed, and no test did.`, {
      subject: 'project',
      related: rest
        .slice(0, 5)
        .map((node) => ({ ...locationOf(node), message: nameOfFunction(node) })),
    });
  },
};
