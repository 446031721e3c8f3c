import { exitCodeOf, GatesError, type Report, type Snapshot } from '#core';
import { workingTreeSnapshot } from '#readers/git';
import { Draft, fixAll, reviewFindings, type FixOutcome } from '#workflow/fix';
import { checkWorkspace, type CheckRequest } from '../check/check-workspace';
import { GATES } from '../gates';
import { findWorkspaceRoot } from '../workspace/find-root';
import { showDiff, showOutcome } from './output';
import { TerminalReviewer } from './terminal-reviewer';

export interface FixRequest extends Pick<CheckRequest, 'cwd' | 'paths' | 'gateNames' | 'base'> {
  dryRun?: boolean;
  interactive?: boolean;
}

/** Returns the exit code that `check` would give afterwards. */
export async function fixWorkspace(request: FixRequest): Promise<number> {
  const { dryRun = false, interactive = false, ...selection } = request;
  const runsCommands = GATES.find(
    (gate) => gate.runsCommands && request.gateNames?.includes(gate.name),
  );
  if (runsCommands) {
    throw new GatesError(
      `${runsCommands.name} runs your own tools, and has no fixes.`,
      'Run the formatter or the linter with its own option for fixing.',
    );
  }

  const root = findWorkspaceRoot(request.cwd);
  const draft = new Draft(root, await workingTreeSnapshot(root));
  const check = (snapshot: Snapshot): Promise<Report> =>
    checkWorkspace({ ...selection, snapshot, strict: false, working: () => () => undefined });
  const save = (): void => {
    if (!dryRun) draft.save();
  };

  let outcome: FixOutcome;
  if (interactive) {
    // Saving after each answer means that Ctrl-C loses none.
    const reviewer = new TerminalReviewer(save);
    outcome = await reviewFindings(draft, check, reviewer).finally(() => {
      reviewer.close();
    });
  } else {
    outcome = await fixAll(draft, check);
    save();
  }

  if (dryRun) for (const change of draft.changes()) showDiff(change, process.stdout);
  showOutcome(outcome, draft.changes().length, dryRun);
  return outcome.refusals.length > 0 ? 2 : exitCodeOf(outcome.report, false);
}
