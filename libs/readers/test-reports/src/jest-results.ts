import { asRecord, asStrings } from '#core';
import type { SuiteFailure, TestReport, TestResult } from './report';

const asRecords = (value: unknown): Record<string, unknown>[] =>
  Array.isArray(value) ? value.map(asRecord) : [];

/** What `jest --json` writes, and Vitest's JSON reporter after it. */
export function parseJestResults(json: Record<string, unknown>): TestReport {
  const results: TestResult[] = [];
  const suiteFailures: SuiteFailure[] = [];
  for (const { name, status, message, assertionResults } of asRecords(json.testResults)) {
    const origin = asStrings(name).join();
    const own = asRecords(assertionResults).map((test) => toResult(test, origin));
    for (const result of own) results.push(result);
    if (status === 'failed' && !own.some((result) => result.status === 'failed'))
      suiteFailures.push({ origin, output: asStrings(message).join() });
  }
  return { results, suiteFailures };
}

function toResult(test: Record<string, unknown>, origin: string): TestResult {
  const { ancestorTitles, title, status, location, failureMessages } = test;
  const { line } = asRecord(location);
  return {
    names: [...asStrings(ancestorTitles), ...asStrings(title)].filter(Boolean),
    // The rest are pending, todo, disabled and skipped.
    status: status === 'passed' || status === 'failed' ? status : 'skipped',
    origin,
    ...(typeof line === 'number' && { line }),
    ...(status === 'failed' && { output: asStrings(failureMessages).join('\n') }),
  };
}
