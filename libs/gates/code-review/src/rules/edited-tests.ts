import { memoise, relativePath, type Example } from '#core';
import { isCodeFile } from '#languages';
import { assertionsOf, isTestFile, testsIn, titleOf, type TestCase } from '#readers/test-cases';
import { tsFile } from '#rules';
import { pathsOn, type FileEdit, type Review, type Side } from '../change/review';

export interface Test extends TestCase {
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

export const testsOf = memoise(async (review: Review) => ({
  before: await testsOn(review, 'before'),
  after: await testsOn(review, 'after'),
}));

export const testFile = (test: string): Example => tsFile(test, 'src/total.test.ts');

export const PASSING = testFile(
  "test('adds', () => {\n  expect(total(1, 2)).toBe(3);\n  expect(total()).toBe(0);\n});",
);
