import { HOLE, type CodeFile, type Node } from '#languages';

/** A test, or a suite of them, as its source declares it. */
export interface TestCase {
  kind: 'test' | 'suite';
  /** Whose conventions it follows: those of `go test`, or of `describe` and `it`. */
  style: 'go' | 'script';
  /** With HOLE for each part that only a run can tell. */
  name: string;
  /** The call or function that declares it. */
  node: Node;
  body: Node | undefined;
  parent: TestCase | undefined;
  /** Where it is switched off, whatever happens. A skip under a condition is not one. */
  skip?: Node;
  /** Set for a test that is announced, and not yet written. */
  todo?: boolean;
  /** Where it is made the only one that runs. */
  focus?: Node;
  /** Set for a test that passes when its body fails. */
  inverted?: boolean;
  /** Where the values that fill the holes of its name are written. */
  table?: Node;
}

export interface TestFile {
  file: CodeFile;
  /** In source order, so a suite comes before its tests. */
  cases: TestCase[];
}

/** Its suites from the outermost, then itself. */
export function lineageOf(test: TestCase): TestCase[] {
  return test.parent ? [...lineageOf(test.parent), test] : [test];
}

export function titleOf(test: TestCase): string {
  return lineageOf(test)
    .map(({ name }) => name.replaceAll(HOLE, '…'))
    .join(test.style === 'go' ? '/' : ' > ');
}

/** Whether it is one of the statements of this function, and so always runs. */
export function isUnconditional(call: Node, body: Node | undefined): boolean {
  const block = body?.last;
  if (call.parent !== block) return false;
  // An early return makes all that follows it conditional.
  return !block?.all('return').some(({ start }) => start < call.start);
}
