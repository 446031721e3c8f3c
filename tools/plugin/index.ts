import type { CreateNodes, PostTasksExecutionContext, PreTasksExecutionContext } from '@nx/devkit';
import { buildId, PLUGIN_NAME } from '../package-info';
import { forgetRun, gateOf, recordRun } from '../runs/recorded-run';
import { ignoreReports } from '../runs/report-files';
import { BASE_VARIABLE, baseInArguments } from '../workspace/base';
import { TARGETS, targetNames } from '../workspace/nx-json';
import { inferProjects } from './infer-projects';
import { VERSION_VARIABLE } from './target-inputs';

export const name = PLUGIN_NAME;

// Deleting a file that this glob matches marks every project affected, so it names only manifests.
export const createNodes: CreateNodes = [
  '{nx.json,**/project.json,**/package.json,**/go.mod}',
  (manifests, options, context) => inferProjects(manifests, targetNames(options), context),
];

export function preTasksExecution(
  options: unknown,
  { argv, workspaceRoot }: PreTasksExecutionContext,
): void {
  // Both are set on every run, or the daemon would keep an earlier run's.
  process.env[VERSION_VARIABLE] = buildId();
  process.env[BASE_VARIABLE] = baseInArguments(argv) ?? '';
  if (!namesOurTarget(argv, options)) return;
  ignoreReports(workspaceRoot);
  forgetRun(workspaceRoot);
}

// With the daemon on, nothing printed here reaches the terminal, so it only records.
export function postTasksExecution(options: unknown, context: PostTasksExecutionContext): void {
  if (!namesOurTarget(context.argv, options) && !Object.values(context.taskResults).some(gateOf))
    return;
  ignoreReports(context.workspaceRoot);
  recordRun(context);
}

/** When a project's own target fails, no gate runs, and only the command line tells of them. */
function namesOurTarget(argv: readonly string[], options: unknown): boolean {
  const names = TARGETS.map(targetNames(options));
  const words = argv.slice(2).flatMap((argument) => argument.split(/[=, ]/));
  return words.some((word) =>
    names.some((target) => word === target || word.endsWith(`:${target}`)),
  );
}
