import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CONFIG_FILE } from '#core';
import { findGitRoot } from '#readers/git';

/** The nearest folder with an nx.json or a config, else the top of the repository, else `cwd`. */
export function findWorkspaceRoot(cwd: string): string {
  const start = fs.realpathSync(cwd);
  const gitRoot = findGitRoot(start);
  for (let at = start; ; at = path.dirname(at)) {
    const marked = ['nx.json', CONFIG_FILE].some((file) => fs.existsSync(path.join(at, file)));
    // A config in the home folder does not make all that is below it one workspace.
    if (marked && (at === start || at !== os.homedir() || at === gitRoot)) return at;
    if (at === gitRoot || at === path.dirname(at)) return gitRoot ?? start;
  }
}
