import { groupBy, joinPath } from '#core';
import { TASK_RUNNERS } from '#models';
import {
  followCommands,
  isPackageManager,
  programOf,
  splitCommands,
  type MakeTarget,
  type Words,
} from '#readers/build-files';
import type { Pipeline, PipelineStep, TaskLine } from '#readers/delivery';
import type { CiCommand } from './delivery';

export interface Callees {
  /** The scripts of each package.json that CI may be in. */
  scripts: readonly Record<string, string>[];
  make: ReadonlyMap<string, MakeTarget>;
  tasks: readonly TaskLine[];
  shellScripts: ReadonlyMap<string, string>;
}

const SHELL = /^(ba|z)?sh$|^source$/;
const SCRIPT_FILE = /^\.\.?\/|\.(sh|py|[cm]?[jt]s)$/;
const FANS_OUT =
  /^(-C|-r|--recursive|--filter|-F|-ws?|--workspaces?|workspaces?|--prefix|--dir|--cwd)(=|$)/;

/** Everything that the pipelines run. */
export function ciCommandsOf(pipelines: readonly Pipeline[], callees: Callees): CiCommand[] {
  function commandsOf({
    kind,
    text,
  }: PipelineStep): Pick<CiCommand, 'words' | 'kind' | 'unread'>[] {
    if (kind === 'script')
      return commandsIn(text, callees).map((words) => ({
        kind: 'command',
        words,
        unread: unreadIn(words, callees),
      }));
    const local = joinPath(text.replace(/^\//, ''));
    // The steps of a workflow or action in this repository speak for themselves.
    const isRead = pipelines.some(({ path }) => path === local || path.startsWith(`${local}/`));
    return isRead ? [] : [{ kind, words: [text], unread: kind === 'action' ? [text] : [] }];
  }
  return pipelines.flatMap(({ path: file, steps, runsOnChanges }) =>
    steps.flatMap((step) =>
      commandsOf(step).map((command) => ({
        ...command,
        at: { file, line: step.line, column: 1 },
        runsOnChanges,
      })),
    ),
  );
}

/** The commands of a script, and of the scripts, targets and tasks that it calls. */
export function commandsIn(
  start: string,
  { scripts, make, tasks, shellScripts }: Callees,
): Words[] {
  const [defaultGoal] = [...make.keys()].filter((name) => !name.startsWith('.'));
  const linesOf = groupBy(tasks, ({ runner, task }) => `${runner} ${task}`);
  const opened = new Set<string>();
  const open = (key: string, text: string | undefined): Words[] =>
    text === undefined || opened.has(key) ? [] : (opened.add(key), follow(text));

  function follow(script: string): Words[] {
    const written = splitCommands(script.replace(/\$?\{\{.{0,1000}?\}\}/g, '$$X')).map((words) =>
      words.length === 1 && words[0] === 'make' && defaultGoal ? ['make', defaultGoal] : words,
    );
    const commands = (scripts.length > 0 ? scripts : [{}]).flatMap((each) =>
      followCommands(written, { scripts: each, make }),
    );
    return commands.flatMap((words) => {
      const path = joinPath(
        (SHELL.test(programOf(words)) ? operandsOf(words)[0] : words[0]) ?? '.',
      );
      if (shellScripts.has(path)) return open(path, shellScripts.get(path));
      const called = tasksNamedBy(words).map((task) => `${programOf(words)} ${task}`);
      const scriptOf = (key: string): string | undefined =>
        linesOf
          .get(key)
          ?.map((line) => line.script)
          .join('\n');
      return [words, ...called.flatMap((key) => open(key, scriptOf(key)))];
    });
  }
  return follow(start);
}

const operandsOf = (words: Words): string[] =>
  words.slice(1).filter((word) => !/^-|^\w+=/.test(word));

function tasksNamedBy(words: Words): string[] {
  const operands = operandsOf(words.map((word) => word.replace(/^(--targets?|-t)=/, '')));
  return operands.length > 0 ? operands : ['default'];
}

/** The names of what a command hands its work to, where that could not be followed. */
function unreadIn(words: Words, { scripts, make, tasks }: Callees): string[] {
  const program = programOf(words);
  const [first = ''] = words;
  const operands = operandsOf(words);
  const isElsewhere = words.some((word) => FANS_OUT.test(word));
  if (program === 'make')
    return tasksNamedBy(words).filter((task) => isElsewhere || !make.has(task));
  if (TASK_RUNNERS.test(program))
    return tasksNamedBy(words).filter(
      (name) => !tasks.some(({ runner, task }) => runner === program && task === name),
    );
  if (isPackageManager(program)) {
    const isRun = /^run(-script)?$/.test(operands[0] ?? '');
    const names = isElsewhere ? operands : operands.slice(Number(isRun), Number(isRun) + 1);
    // Any other word is one of the manager's own commands, or an installed program.
    const mayBeScript = (name: string): boolean =>
      isRun || isElsewhere || /^(test|lint|ci:|check|\$)/.test(name);
    return names.filter(
      (name) => mayBeScript(name) && (isElsewhere || !scripts.some((each) => name in each)),
    );
  }
  if (/^docker(-compose)?$/.test(program))
    return operands.some((word) => /^(run|exec)$/.test(word) || /test/.test(word)) ? operands : [];
  if (SHELL.test(program) || /^(node|tsx|python3?)$/.test(program)) return operands;
  if (program === 'go' && operands[0] === 'run') return operands.slice(1);
  return SCRIPT_FILE.test(first) || first.startsWith('$') ? [...words] : [];
}
