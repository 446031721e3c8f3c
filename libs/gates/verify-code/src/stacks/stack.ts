import { count, relativePath } from '#core';
import type { CheckName } from '../checks';
import type { ProjectFacts } from '../plan/project-facts';
import type { Step } from '../plan/step';

/** The steps of a check, or the reason why there are none. */
export type DefaultPlan = Step[] | string;

/** What each check runs for a language when the project says nothing. */
export interface Stack {
  owns: (file: string) => boolean;
  checks: Partial<Record<CheckName, (facts: ProjectFacts) => DefaultPlan | Promise<DefaultPlan>>>;
}

export function toolStep(command: string[], cwd: string, extra: Partial<Step> = {}): Step {
  return { command, cwd, tool: command[0], display: command.join(' '), ...extra };
}

/** A step over exactly these files, so that it never strays into another project. */
export function onFiles(
  command: string[],
  cwd: string,
  files: readonly string[],
  extra: Partial<Step> = {},
): Step {
  return toolStep(command, cwd, {
    // The `./` keeps a name with a leading dash from being read as an option.
    files: files.map((file) => `./${relativePath(cwd, file)}`),
    display: `${command.slice(0, 2).join(' ')} (${count(files.length, 'file')})`,
    ...extra,
  });
}
