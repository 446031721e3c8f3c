import { addTo, escapeRegExp, memoise, parentOf, type TestStatus } from '#core';
import { HOLE } from '#languages';
import type { TestResult } from '#readers/test-reports';
import { lineageOf, type TestCase } from '#readers/test-cases';
import type { Claim } from './claims';
import { mentionsIn } from './mentions';

interface Match {
  result: TestResult;
  /** How many tests fit it equally well. */
  rivals: number;
}

const literalsOf = memoise((test: TestCase): string[] => {
  const names = lineageOf(test).map(({ name }) => name);
  // Go turns the spaces of a subtest's name into underscores.
  return (test.style === 'go' ? names.join('/').replace(/\s/g, '_') : spaced(names)).split(HOLE);
});

const spaced = (names: readonly string[]): string =>
  names
    .join(' ')
    .replace(/ [>›] /g, ' ')
    .replace(/\s+/g, ' ')
    .trim();

const patternOf = memoise((test: TestCase): RegExp => {
  const name = literalsOf(test).map(escapeRegExp).join('.*');
  if (test.style !== 'go') return new RegExp(`^${name}$`);
  // A suite's methods run below the test that starts it, and a helper may add subtests of its own.
  const isMethod = lineageOf(test)[0]?.node.is('method');
  return new RegExp(`^${isMethod ? '[^/]+/' : ''}${name}(#\\d+)?(/|$)`);
});

/** Gives the status of each claim, going by the results of a run of these tests. */
export function statusFinder(
  tests: readonly TestCase[],
  results: readonly TestResult[],
): (claim: Pick<Claim, 'test' | 'row'>) => TestStatus {
  const runnable = tests.filter(({ kind }) => kind === 'test');
  const byOrigin = new Map<string | undefined, TestCase[]>([[undefined, runnable]]);
  for (const test of runnable) {
    const { path } = test.node.file;
    addTo(byOrigin, test.style === 'go' ? parentOf(path) : path, test);
  }
  const matches = new Map<TestCase, Match[]>();
  for (const result of results) {
    const best = bestFits(byOrigin.get(result.origin) ?? [], result);
    for (const test of best) addTo(matches, test, { result, rivals: best.length });
  }

  return ({ test: claimant, row }) => {
    const isInRow = ({ result }: Match): boolean =>
      row === undefined || mentionsIn(result.names.join(' ')).some(({ key }) => key === row);
    const statuses = runnable
      .filter((test) => test.node.file === claimant.node.file && lineageOf(test).includes(claimant))
      .map((test) => statusOf(test, (matches.get(test) ?? []).filter(isInRow)));
    return (
      (['failed', 'passed', 'skipped'] as const).find((each) => statuses.includes(each)) ??
      'not-run'
    );
  };
}

export function isSwitchedOff(test: TestCase): boolean {
  return lineageOf(test).some(({ skip, inverted }) => skip ?? inverted);
}

function statusOf(test: TestCase, matches: readonly Match[]): TestStatus {
  const statuses = matches.map(({ result }) => result.status);
  if (statuses.includes('failed')) return 'failed';
  if (isSwitchedOff(test)) return 'skipped';
  // Where two tests have one name, either may be the one that passed.
  const isUnsure = matches.some(
    ({ rivals }) => rivals > 1 && (statuses.includes('skipped') || matches.length < rivals),
  );
  if (statuses.includes('passed') && !isUnsure) return 'passed';
  return statuses.includes('skipped') ? 'skipped' : 'not-run';
}

function bestFits(candidates: readonly TestCase[], { names, line }: TestResult): TestCase[] {
  const holdsLine = ({ node }: TestCase): boolean =>
    line !== undefined &&
    node.file.locate(node.start).line <= line &&
    line <= node.file.locate(node.end).line;
  // A test that a helper declares has suites above it that its source does not show.
  for (let from = 0; from < names.length; from++) {
    const [asGo, asScript] = [names.join('/'), spaced(names.slice(from))];
    const fitting = candidates.filter((test) =>
      patternOf(test).test(test.style === 'go' ? asGo : asScript),
    );
    const placed = fitting.some(holdsLine) ? fitting.filter(holdsLine) : fitting;
    const literal = (test: TestCase): number => literalsOf(test).join('').length;
    const most = Math.max(...placed.map(literal));
    if (placed.length > 0) return placed.filter((test) => literal(test) === most);
  }
  return [];
}
