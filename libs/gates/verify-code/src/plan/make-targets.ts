import path from 'node:path';
import { GatesError, readText } from '#core';
import { commandEnvironment, findTool, runProcess } from '#process';
import { guessMakeTargets, parseMakeDatabase, type MakeTargets } from '#readers/build-files';
import type { ProjectFacts } from './project-facts';

const NO_SUCH_GOAL = '.nx-gates-lists-targets';
const DATABASE_BYTES = 16 * 1024 * 1024;

/** Asks make itself which targets there are, since only it can follow includes and conditions. */
export async function readMakeTargets(facts: ProjectFacts): Promise<MakeTargets | undefined> {
  const { workspace, project, makefile, options } = facts;
  if (makefile === undefined) return undefined;
  if (!findTool('make', workspace.root, project.root)) {
    return guessMakeTargets(await readText(workspace.snapshot, makefile));
  }

  const { output, timedOut } = await runProcess(
    ['make', '--print-data-base', '--question', '--no-builtin-rules', NO_SUCH_GOAL],
    {
      cwd: path.join(workspace.root, project.root),
      env: { ...commandEnvironment(workspace.root, project.root), LC_ALL: 'C' },
      timeoutMs: options.timeoutSeconds * 1000,
      keepBytes: DATABASE_BYTES,
    },
  );
  const fatal = output
    .match(/^\S+: \*\*\* .* Stop\.$/gm)
    ?.find((line) => !line.includes(NO_SUCH_GOAL));
  if (fatal !== undefined || timedOut) {
    throw new GatesError(
      `make cannot read ${makefile}: ${fatal ?? 'it ran out of time.'}`,
      `Run make in ${project.root}, and mend what it reports.`,
    );
  }
  return parseMakeDatabase(output);
}
