import { readTextIfPresent, type KnownChange, type Workspace } from '#core';
import { isCodeFile } from '#languages';
import { readCode, type TestCase } from '#readers/test-cases';
import { fileOf } from './find-tests';

/** The names of the functions that these files declare. That of a nameless one is ''. */
export async function functionsIn(
  { snapshot }: Workspace,
  sources: string[],
): Promise<Set<string>> {
  const { files } = await readCode(snapshot, sources.filter(isCodeFile), () => undefined);
  return new Set(files.flatMap((file) => file.all('function')).map(({ name }) => name));
}

/** The tests that a change wrote or edited, and those that call one of its functions. */
export async function testsAbout(
  change: KnownChange,
  names: ReadonlySet<string>,
  tests: readonly TestCase[],
): Promise<TestCase[]> {
  if (tests.length === 0) return [];
  const before = await change.before();
  const found: TestCase[] = [];
  for (const test of tests) {
    // Go's own `f.Add` and `t.Run` are no calls of the code's `Add` or `Run`.
    const calls = test.node
      .all('call')
      .some(
        ({ name, receiver }) =>
          name !== '' && names.has(name) && !/^[ft]$/.test(receiver?.name ?? ''),
      );
    if (calls || !(await readTextIfPresent(before, fileOf(test)))?.includes(test.node.text))
      found.push(test);
  }
  return found;
}
