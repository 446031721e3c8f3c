import { commentRuns, type CodeFile, type Node } from '#languages';
import type { TestCase, TestFile } from './test-case';

export interface TestComments {
  /** The comments directly above a test or a suite, and inside a test. */
  of: (test: TestCase) => readonly Node[];
  /** The rest, which speak for the whole file. */
  loose: readonly Node[];
}

export function commentsIn({ file, cases }: TestFile): TestComments {
  const comments = withoutRetiredTests(file);
  const owners = new Map<Node, TestCase>();
  const touches = (comment: Node, next: number): boolean =>
    /^[ \t]*(?:\n[ \t]*)?(await )?$/.test(file.text.slice(comment.end, next));
  const startsItsLine = ({ start }: Node): boolean =>
    file.text.slice(file.text.lastIndexOf('\n', start - 1) + 1, start).trim() === '';

  let upcoming = cases.length;
  let below: Node | undefined;
  // From the last upwards, so that a run of comments follows its final line to the test below.
  for (const comment of comments.toReversed()) {
    while ((cases[upcoming - 1]?.node.start ?? -1) > comment.start) upcoming--;
    const next = cases[upcoming];
    const inRun = below && owners.get(below) === next && touches(comment, below.start);
    const isAbove = next && startsItsLine(comment) && (inRun || touches(comment, next.node.start));
    const around = cases.findLast(({ node }, at) => at < upcoming && node.contains(comment));
    const owner = isAbove ? next : around?.kind === 'test' ? around : undefined;
    if (owner) owners.set(comment, owner);
    below = comment;
  }

  const byTest = new Map<TestCase, Node[]>();
  for (const [comment, test] of owners) byTest.set(test, [comment, ...(byTest.get(test) ?? [])]);
  return {
    of: (test) => byTest.get(test) ?? [],
    loose: comments.filter((comment) => !owners.has(comment)),
  };
}

const RETIRED =
  /^[ \t/*]*(?:(?:await )?[xf]?(?:it|test|describe)(?:\.\w+)*\(|func (?:\(.*\) )?Test|\w+\.Run\(|[{[].*[,{[][ \t]*$|\{[ \t]*$)/m;

/** The tags around a test or a table's row that is commented out must not pass to its neighbour. */
function withoutRetiredTests(file: CodeFile): Node[] {
  return commentRuns(file)
    .filter((run) => !run.some(({ text }) => RETIRED.test(text)))
    .flat();
}
