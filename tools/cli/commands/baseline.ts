import type { Command } from 'commander';
import { GATES, selectGates } from '../../gates';
import { findWorkspaceRoot } from '../../workspace/find-root';
import { gateOption } from '../gate-option';
import { withProgress } from '../output';

export function defineBaseline(program: Command): void {
  program
    .command('baseline')
    .summary("record today's findings, so that only new ones block")
    .description(
      "Records today's findings in .gates/baseline, so that only new ones block. A failing check is never recorded.",
    )
    .option('--prune', 'only drop what was fixed, and add nothing')
    .addOption(gateOption())
    .action(async ({ prune = false, gate }: { prune?: boolean; gate?: string[] }) => {
      const { recordBaseline } = await import('../../baseline/record-baseline.js');
      const { describeBaseline } = await import('../../baseline/describe-baseline.js');
      const request = {
        root: findWorkspaceRoot(process.cwd()),
        gates: gate ? selectGates(gate) : GATES,
        prune,
      };
      console.log(
        describeBaseline(
          await withProgress({}, (working) => recordBaseline({ ...request, working })),
        ),
      );
      process.exitCode = 0;
    });
}
