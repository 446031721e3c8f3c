import {
  criterionStatusOf,
  type ClaimingTest,
  type CriterionRow,
  type Project,
  type TestStatus,
  type Workspace,
} from '#core';
import { locationOf } from '#languages';
import { readCode, testsIn, titleOf } from '#readers/test-cases';
import { claimsIn, type Claim, type Claims } from './claims';
import type { Criteria, Criterion } from './criteria';
import { isSwitchedOff } from './match-results';
import { claimingFilesOf } from './references';

/** The claims of a project's tests. It parses only the files that may hold one. */
export async function readClaims(
  workspace: Workspace,
  project: Project,
  criteria: Criteria,
): Promise<Claims> {
  const claimingFiles = await claimingFilesOf(workspace, project);
  const code = await readCode(workspace.snapshot, claimingFiles, () => undefined);
  const found = code.files.map((file) => claimsIn(testsIn(code, file), criteria));
  return {
    claims: found.flatMap(({ claims }) => claims),
    strays: found.flatMap(({ strays }) => strays),
  };
}

/** With no status given, all that is known is what its source shows. */
export function toClaimingTest(
  { test }: Claim,
  project: Project,
  status?: TestStatus,
): ClaimingTest {
  return {
    ...locationOf(test.node),
    project: project.name,
    title: titleOf(test),
    status: status ?? (isSwitchedOff(test) ? 'skipped' : 'not-run'),
  };
}

export function toRow(
  { id, text, file, line, column, boundBy }: Criterion,
  tests: ClaimingTest[],
): CriterionRow {
  return {
    id,
    text,
    file,
    line,
    column,
    binding: boundBy !== undefined,
    status: criterionStatusOf(tests),
    tests,
  };
}
