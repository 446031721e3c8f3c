import { nameOf } from '#core';
import { CI_TOOLS, OTHER_JOBS, PREPARES, type CiJob } from '#models';
import { programOf, type Words } from '#readers/build-files';
import type { CiCommand, Delivery } from './delivery';

/** A workflow of this name does not check changes, whatever its steps are. */
const SHIPS = /release|deploy|publish|stale|label/i;

type CiFacts = Pick<Delivery, 'ciCommands'>;

export function runsTool(job: CiJob, words: Words): boolean {
  const program = programOf(words);
  return (
    !/^(echo|printf)$/.test(program) &&
    CI_TOOLS[job].commands.test([program, ...words.slice(1)].join(' '))
  );
}

function does(job: CiJob, { kind, words, unread }: CiCommand): boolean {
  const { actions, tasks } = CI_TOOLS[job];
  if (kind !== 'command') return actions.test(words[0] ?? '');
  // A target or script that was followed speaks for itself, so `"test": "echo none"` earns nothing.
  return runsTool(job, words) || unread.some((name) => tasks.test(name));
}

/** Tests count only where a change starts them. A linter or a scanner may run on a schedule. */
function stepsFor(job: CiJob, { ciCommands }: CiFacts): CiCommand[] {
  return ciCommands().filter(({ runsOnChanges }) => runsOnChanges || job !== 'test');
}

export function stepThatDoes(job: CiJob, facts: CiFacts): CiCommand | undefined {
  return stepsFor(job, facts).find((command) => does(job, command));
}

/** A step that may do any job, since it cannot be read and its name does not say. */
export function unreadableStep({ ciCommands }: CiFacts): CiCommand | undefined {
  const jobs = Object.keys(CI_TOOLS) as CiJob[];
  return ciCommands().find(
    (command) =>
      command.runsOnChanges &&
      command.unread.length > 0 &&
      !SHIPS.test(nameOf(command.at.file)) &&
      !command.unread.some((name) => OTHER_JOBS.test(name) || PREPARES.test(name)) &&
      !jobs.some((job) => does(job, command)),
  );
}
