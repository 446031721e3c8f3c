import { createReport, GatesError, type Report } from '#core';
import { findMergeBase, Git } from '#readers/git';
import { nxFailure, planWithNx, runNx } from '../nx/child-nx';
import { chooseBase } from '../workspace/base';
import { findNxWorkspace } from './nx-workspace';
import { dropsGates, forgetRun, readRun, writeRun } from './recorded-run';
import { resultsOfRun } from './run-results';
import { runSkippedGates } from './skipped-gates';

export interface VerifyRequest {
  cwd: string;
  all: boolean;
  base: string | undefined;
  strict: boolean;
  working: (label: string) => () => void;
}

const VERIFYING_VARIABLE = 'NX_GATES_VERIFYING';

/** Runs the gates through Nx, takes up those that it dropped, and merges everything. */
export async function verifyWorkspace({
  cwd,
  all,
  base,
  strict,
  working,
}: VerifyRequest): Promise<Report> {
  if (base === '') throw new GatesError('--base is empty.', 'Name a ref, or use --all.');
  const { root, configuredBase, targetsFlag } = await findNxWorkspace(cwd);
  if (process.env[VERIFYING_VARIABLE] === root) {
    throw new GatesError(
      'An Nx target ran "nx-gates verify", which runs that target.',
      'Rename the script, or leave it out of Nx with "nx": { "includedScripts": [] } in package.json.',
    );
  }

  const found = all
    ? undefined
    : await findMergeBase(Git.around(root), chooseBase(base, configuredBase));
  const notes = found?.known === false ? [`${found.reason} Everything was checked.`] : [];
  const since = found?.known ? found.base : undefined;
  const args = [
    ...(since === undefined ? ['run-many'] : ['affected', `--base=${since}`]),
    targetsFlag,
  ];

  forgetRun(root);
  const done = working('Nx is running the gates');
  const { exitCode, output } = await runNx(root, [...args, ...(strict ? ['--strict'] : [])], {
    // NX_BAIL would stop the run at its first failure.
    env: { [VERIFYING_VARIABLE]: root, NX_BAIL: 'false' },
  }).finally(done);

  const run = readRun(root);
  const failed = run?.tasks.some(({ status }) => status === 'failed');
  if (!run || (exitCode !== 0 && !failed)) throw nxFailure('run the gates', output);
  if (run.tasks.length === 0 && since !== undefined)
    notes.push(`No project with a gate is affected since ${since}.`);

  const completed = dropsGates(run)
    ? await runSkippedGates(root, run, await planWithNx(root, args), {
        describeOnly: false,
        strict,
        base: since,
        working,
      })
    : [];
  writeRun(root, { ...run, completed });
  return createReport(resultsOfRun(run, completed), notes);
}
