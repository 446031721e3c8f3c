import fs from 'node:fs';
import path from 'node:path';
import { CONFIG_FILE, decodeText, diskSnapshot, GatesError, loadConfig } from '#core';
import { findGitRoot } from '#readers/git';
import { printError } from '../cli/output';
import { GATES } from '../gates';
import { findMessageProblem } from './conventional-commit';
import type { Hook } from './hook';

export const commitMsg: Hook = async ({ root, args: [file] }) => {
  if (file === undefined)
    throw new GatesError(
      'commit-msg needs the file of the message.',
      'Call it as: nx-gates hook commit-msg "$1"',
    );
  // It is off by default, and must then cost next to nothing, so git is not asked for the config.
  const present = [CONFIG_FILE].filter((config) => fs.existsSync(path.join(root, config)));
  const { conventional, types } = (await loadConfig(diskSnapshot(root, present), GATES)).hooks[
    'commit-msg'
  ];
  if (!conventional) return 0;

  // git names the file from the top of the repository, which the hook may have left.
  const absolute = fs.existsSync(file) ? file : path.resolve(findGitRoot(root) ?? root, file);
  const problem = findMessageProblem(decodeText(fs.readFileSync(absolute), file).text, types);
  if (!problem) return 0;
  printError(new GatesError(problem.cause, `${problem.remedy}\nYour message is kept in ${file}.`));
  return 1;
};
