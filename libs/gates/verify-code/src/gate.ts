import pLimit from 'p-limit';
import { applyRules, type Gate, type GateContext } from '#core';
import { anchorFile, filesWrittenSince, gatherFacts, LEFT_TO_CI, recordStates } from '#toolchain';
import { CHECKS, type Check } from './checks';
import type { CheckFacts, VerifyCodeOptions } from './options';
import { planCheck } from './plan/plan-check';
import type { CheckPlan } from './plan/check-plan';
import { RULES } from './rules';
import { runCheck, type CheckResult } from './run-check';

// Projects in one batch take turns too, as their suites may want the same port or database.
const oneAtATime = pLimit(1);

export const gate: Gate<VerifyCodeOptions> = {
  async run(context) {
    const { workspace, project, strict } = context;
    const facts = await gatherFacts(context);

    const before = recordStates(workspace.root, project.files);
    const results = await runChecks(facts, context);
    const edited = filesWrittenSince(workspace.root, before);

    const checks = results.map(({ row, missingTool, uncovered }) =>
      strict && (missingTool ?? uncovered) !== undefined
        ? { ...row, status: 'fail' as const }
        : row,
    );
    const left = checks.filter(({ reason }) => reason === LEFT_TO_CI).map(({ name }) => name);
    const ranAny = checks.some(({ status }) => status === 'pass' || status === 'fail');
    return {
      violations: applyRules(RULES, { results, edited, strict, anchor: anchorFile(facts) }),
      skipped: ranAny ? undefined : 'None of its checks ran.',
      notes: [
        ...(left.length > 0 ? [`Left to CI: ${left.join(', ')}.`] : []),
        ...results.flatMap(({ row, missingTool }) =>
          missingTool === undefined ? [] : `Not checked: ${row.name}, as ${missingTool}.`,
        ),
      ],
      details: { checks },
    };
  },
};

async function runChecks(
  facts: CheckFacts,
  context: GateContext<VerifyCodeOptions>,
): Promise<CheckResult[]> {
  const planned = await Promise.all(
    CHECKS.map(async (check) => ({ check, plan: await planCheck(check, facts, context.commands) })),
  );
  async function run({ check, plan }: { check: Check; plan: CheckPlan }): Promise<CheckResult> {
    const done = context.working(`${facts.project.name}: ${check.name}`);
    return runCheck(check, plan, facts, context.commands).finally(done);
  }

  // Every check must end before an error is passed on, or its processes would be left running.
  const parallel = planned.filter(({ check }) => !check.sequential).map(run);
  await Promise.allSettled(parallel);
  const results = await Promise.all(parallel);
  for (const item of planned.filter(({ check }) => check.sequential)) {
    results.push(await (item.plan.kind === 'skip' ? run(item) : oneAtATime(run, item)));
  }
  return results;
}
