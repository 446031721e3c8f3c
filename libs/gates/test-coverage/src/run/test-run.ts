import type { CheckRow } from '#core';
import type { FileCoverage, SuiteFailure, TestResult } from '#readers/test-reports';
import type { FailurePlace } from '#toolchain';
import type { Language } from '../sources';

/** What reports say, with each path made a workspace path where it names a file or a folder. */
export interface Reported {
  /** Undefined until a report of that kind has been read. */
  coverage?: FileCoverage[];
  results?: TestResult[];
  suiteFailures: SuiteFailure[];
}

export interface TestRun extends Reported {
  row?: CheckRow;
  /** Set where the command failed, whether or not a test did. */
  failure?: { message: string; place?: FailurePlace };
  /** The languages whose tests exist and could not run, each with the reason. */
  unmeasured: Map<Language, string>;
  notes: string[];
}

export function emptyRun(): TestRun {
  return { suiteFailures: [], unmeasured: new Map(), notes: [] };
}

export function notRun(reason: string, row?: CheckRow): TestRun {
  const unmeasured = new Map<Language, string>([
    ['go', reason],
    ['script', reason],
  ]);
  return { ...emptyRun(), unmeasured, row };
}
