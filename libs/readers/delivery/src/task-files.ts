import { nameOf } from '#core';
import { parseYamlSettings } from './yaml-settings';

/** One line of a task. A call of another task is written as its runner's command. */
export interface TaskLine {
  runner: 'task' | 'just';
  task: string;
  script: string;
}

/** The tasks of a Taskfile or a justfile. The one that runs when none is named is also "default". */
export function parseTasks(path: string, text: string): TaskLine[] {
  return nameOf(path) === 'justfile' ? recipesOf(text) : tasksOf(path, text);
}

function tasksOf(path: string, text: string): TaskLine[] {
  return parseYamlSettings(path, text).flatMap(
    ({ keys: [top, task, part], key, value }): TaskLine[] => {
      if (top !== 'tasks' || task === undefined || !/^(cmds?|deps|)$/.test(part ?? '')) return [];
      const calls = key === 'task' || key === 'deps';
      return [{ runner: 'task', task, script: calls ? `task ${value}` : value }];
    },
  );
}

function recipesOf(text: string): TaskLine[] {
  const lines: TaskLine[] = [];
  let task: string | undefined;
  for (const line of text.split('\n')) {
    const [, name, needs = ''] = /^@?([\w-]+)(?: [^:]*)?:(?!=)(.*)/.exec(line) ?? [];
    if (name !== undefined && task === undefined)
      lines.push({ runner: 'just', task: 'default', script: `just ${name}` });
    task = name ?? task;
    if (task === undefined) continue;
    if (name !== undefined) {
      if (needs.trim())
        lines.push({ runner: 'just', task, script: `just ${needs.replace(/[()&]/g, ' ')}` });
    } else if (/^\s+\S/.test(line))
      lines.push({ runner: 'just', task, script: line.replace(/^[\s@-]+/, '') });
  }
  return lines;
}
