import { asRecord, asStrings } from '#core';
import type { TestReport, TestResult } from './report';

interface Run {
  origin: string;
  test: string;
  status?: TestResult['status'];
  output: string;
}

const ENDINGS: Record<string, Run['status']> = { pass: 'passed', fail: 'failed', skip: 'skipped' };
const KEPT_OUTPUT = 20_000;

/** The events of `go test -json`. */
export function parseGoResults(text: string): TestReport {
  const runs = new Map<string, Run>();
  for (const line of text.split('\n')) {
    const { Action, Package, ImportPath, Test, Output } = eventIn(line);
    const [origin] = asStrings(Package ?? ImportPath).map((name) => name.replace(/ \[.*/, ''));
    if (origin === undefined) continue;
    const [test = ''] = asStrings(Test);
    const run = runs.get(`${origin} ${test}`) ?? { origin, test, output: '' };
    runs.set(`${origin} ${test}`, run);
    // With -count, one failure stands whatever follows.
    if (run.status !== 'failed') run.status = ENDINGS[String(Action)] ?? run.status;
    const [output = ''] = asStrings(Output);
    if (run.output.length < KEPT_OUTPUT && !output.startsWith('=== ')) run.output += output;
  }

  const all = [...runs.values()];
  const tests = all.filter(({ test }) => test !== '');
  const parents = new Set(
    tests.flatMap(({ origin, test }) =>
      Array.from(test.matchAll(/\//g), ({ index }) => `${origin} ${test.slice(0, index)}`),
    ),
  );
  // A test that has no ending was cut short, by a panic, a timeout or a truncated file.
  const failed = tests.filter(({ status = 'failed' }) => status === 'failed');
  const hasFailureBelow = (origin: string, prefix: string): boolean =>
    failed.some((other) => other.origin === origin && other.test.startsWith(prefix));
  // A parent passes even when all its subtests skip, so they speak for it.
  const results = tests
    .filter(
      (run) =>
        !parents.has(`${run.origin} ${run.test}`) ||
        (failed.includes(run) && !hasFailureBelow(run.origin, `${run.test}/`)),
    )
    .map(({ origin, test, status = 'failed', output }) => ({
      names: test.split('/'),
      status,
      origin,
      ...(status === 'failed' && { output }),
    }));
  const suiteFailures = all
    .filter((run) => run.test === '' && run.status === 'failed' && !hasFailureBelow(run.origin, ''))
    .map(({ origin, output }) => ({ origin, output }));
  return { results, suiteFailures };
}

function eventIn(line: string): Record<string, unknown> {
  // Before Go 1.24, a package that does not build is reported in plain text.
  const unbuilt = /^FAIL\s+(\S+) \[(?:build|setup) failed\]/.exec(line);
  if (unbuilt) return { Action: 'fail', Package: unbuilt[1], Output: line };
  try {
    return asRecord(JSON.parse(line));
  } catch {
    return {};
  }
}
