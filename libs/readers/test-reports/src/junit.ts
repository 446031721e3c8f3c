import type { TestResult } from './report';
import { below, type XmlElement } from './xml';

export function parseJunit(root: XmlElement): TestResult[] {
  return resultsIn(root, [], undefined);
}

/** Tools disagree on whether a suite is a file or a `describe`, so its name is kept as both. */
function resultsIn(suite: XmlElement, above: string[], file: string | undefined): TestResult[] {
  const { name, file: ownFile = file } = suite.attributes;
  const names = suite.name === 'testsuite' && name ? [...above, name] : above;
  return suite.children.flatMap((child) => {
    if (child.name === 'testsuite') return resultsIn(child, names, ownFile);
    return child.name === 'testcase' ? toResult(child, names, ownFile) : [];
  });
}

function toResult(test: XmlElement, suites: string[], suiteFile: string | undefined): TestResult {
  const { name = '', file = suiteFile, classname, status = '' } = test.attributes;
  const [failure] = [...below(test, 'failure'), ...below(test, 'error')];
  const skipped = below(test, 'skipped').length > 0 || /^(skipped|notrun|disabled)$/.test(status);
  const isPath = (text: string | undefined): boolean => /\/|\.[cm]?[jt]sx?$/.test(text ?? '');
  const origin = file ?? [classname, suites[0]].find(isPath);
  // jest-junit and Vitest repeat the suites in the test's own name.
  const own = suites.filter((suite) => suite !== origin && !name.startsWith(`${suite} `));
  return {
    names: [...own, ...name.trim().split(/ [>›] /)],
    status: failure ? 'failed' : skipped ? 'skipped' : 'passed',
    ...(origin !== undefined && { origin }),
    ...(failure && { output: failure.text.trim() || failure.attributes.message }),
  };
}
