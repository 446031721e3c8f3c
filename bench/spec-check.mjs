// The pre-commit hook in a copy of a real set of specs, with spec-check on and off.
// Usage: node bench/spec-check.mjs CORPUS SPEC_FILE, where SPEC_FILE is a path in the corpus.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { git, writeFiles } from './large-workspace.mjs';

const ROUNDS = 9;
const CLI = path.join(import.meta.dirname, '../bin/nx-gates.js');
const [corpus, specFile] = process.argv.slice(2);

function copyWith(enabled) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'gates-bench-'));
  process.once('exit', () => fs.rmSync(root, { recursive: true, force: true }));
  fs.cpSync(path.join(corpus, 'docs'), path.join(root, 'docs'), { recursive: true });
  writeFiles(root, { '.gates/config.yaml': `gates:\n  spec-check:\n    enabled: ${enabled}\n` });
  git(root, 'init', '--initial-branch=main');
  git(root, 'add', '--all');
  git(root, 'commit', '--message=corpus');
  return root;
}

function time(root) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, [CLI, 'hook', 'pre-commit'], {
    cwd: root,
  });
  if (status !== 0) throw new Error(output.join(''));
  return performance.now() - start;
}

const roots = [copyWith(true), copyWith(false)];
const scenarios = {
  'code staged': { 'src/main.ts': 'export const greeting = 1;\n' },
  'a README staged': { 'README.md': '# Shop\n' },
  'a spec staged': {
    [specFile]: `${fs.readFileSync(path.join(corpus, specFile))}\nOne more line.\n`,
  },
};
for (const [name, files] of Object.entries(scenarios)) {
  for (const root of roots) {
    git(root, 'reset', '--hard');
    writeFiles(root, files);
    git(root, 'add', '--all');
  }
  // The fastest round is the one that other work disturbed least.
  const rounds = Array.from({ length: ROUNDS }, () => roots.map(time));
  const [on, off] = roots.map((_, column) => Math.min(...rounds.map((round) => round[column])));
  console.log(
    `${name}: ${on.toFixed(0)} ms with it, ${off.toFixed(0)} ms without, ${(on / off).toFixed(2)} times`,
  );
}
