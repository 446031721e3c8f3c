import { projectRootOf, relativePath, type GatesError, type Workspace } from '#core';
import type { TestKind } from '#engine/config';
import { isCodeFile } from '#languages';
import { isTestFile, lineageOf, readCode, testsIn, type TestCase } from '#readers/test-cases';

export const fileOf = (test: TestCase): string => test.node.file.path;

export function testFilesAmong(workspace: Workspace, files: readonly string[]): string[] {
  return files.filter(
    (file) =>
      isCodeFile(file) &&
      workspace.snapshot.has(file) &&
      isTestFile(relativePath(projectRootOf(workspace, file), file)),
  );
}

/** The tests that these files declare, without those that are switched off. */
export async function findTests(
  workspace: Workspace,
  files: readonly string[],
): Promise<TestCase[]> {
  const code = await readCode(workspace.snapshot, testFilesAmong(workspace, files), refuse);
  return code.files
    .flatMap((file) => testsIn(code, file).cases)
    .filter((test) => test.kind === 'test')
    .filter((test) => !lineageOf(test).some(({ skip, inverted }) => skip ?? inverted));
}

function refuse(error: GatesError): never {
  throw error;
}

/** The tags that a Go file asks for, other than a system's. */
export function buildTagsOf({ node }: TestCase): string[] {
  const constraint = /^\/\/go:build (.*)/m.exec(node.file.text)?.[1] ?? '';
  const tags: string[] = constraint.match(/!?[\w.]+/g) ?? [];
  return tags.filter((tag) => /^\w*(integration|chaos|fuzz|property|e2e|unit|test)/.test(tag));
}

const CHECKS_PROPERTY = /^(?:(?:quick|rapid)\.Check\w*|\w+\.TestingRun|fc\.assert)\(\)$/;

/** Whether a test is of a kind, by its file, its build tag, its name or the library that it calls. */
export function isOfKind(test: TestCase, kind: TestKind): boolean {
  const { file } = test.node;
  const [outermost = test, ...inner] = lineageOf(test);
  if (kind === 'fuzz' && test.style === 'go') return outermost.name.startsWith('Fuzz');
  if (
    kind === 'property' &&
    (test.body ?? test.node).all('call').some(({ path }) => CHECKS_PROPERTY.test(path))
  )
    return true;

  // "Property" and "integration" are everyday words, so they count only where they label a test.
  const inPath = new RegExp(
    String.raw`[._-]${kind}[._](test|spec)\.|(^|/)(tests?|__tests__)/${kind}/|(^|/)${kind}[_-]tests?/`,
  );
  const asFile = kind !== 'property' && new RegExp(String.raw`(^|/)${kind}[._](test|spec)\.`);
  const inName = new RegExp(
    test.style === 'go' ? `^Test_?${kind}(_|$)` : String.raw`^\W*${kind}( tests?)?\s*([:\]]|$)`,
    'i',
  );
  return (
    [inPath, asFile].some((pattern) => pattern && pattern.test(file.path)) ||
    buildTagsOf(test).includes(kind) ||
    [outermost, ...inner].some(({ name }) => inName.test(name))
  );
}

/** These may need containers, so they run only at the cycle's end. */
export const isDeferred = (test: TestCase): boolean =>
  isOfKind(test, 'integration') || isOfKind(test, 'chaos');
