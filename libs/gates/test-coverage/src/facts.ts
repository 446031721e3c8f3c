import type { CoverageSummary } from '#core';
import type { Matrix } from './matrix';
import type { ChangedLines } from './measure/changed-lines';
import type { TestRun } from './run/test-run';
import type { TestCode } from './test-code';

/** All that the rules judge. */
export interface Facts {
  run: TestRun;
  /** Left out where nothing was measured, and after a failure, whose figures prove nothing. */
  coverage?: CoverageSummary;
  /** Or why they are not known. */
  changed?: ChangedLines | string;
  tests: TestCode;
  matrix: Matrix;
  /** The files that were asked about. Coverage and criteria are always the whole project's. */
  scope: ReadonlySet<string>;
  project: string;
  /** Where to report what has no place of its own. */
  anchor: string;
  strict: boolean;
}
