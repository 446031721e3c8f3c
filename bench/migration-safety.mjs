// node bench/migration-safety.mjs [CORPUS] [PEER]
// CORPUS is a repository with *.up.sql and *.down.sql files. PEER is the path of the `squawk`
// command of the squawk-cli package. Without them, only the scaling is measured.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import glob from 'fast-glob';

const [corpus = process.env.BENCH_MIGRATIONS, peer = process.env.BENCH_SQUAWK] =
  process.argv.slice(2);
const ROUNDS = 7;
const CLI = path.join(import.meta.dirname, '../bin/nx-gates.js');
const CHECK = [process.execPath, CLI, 'check', '--all', '--gate', 'migration-safety'];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'gates-bench-'));

function timeOnce({ cwd, command }) {
  const start = performance.now();
  // The shell's `times` gives the CPU time of all its children.
  const { stdout, status } = spawnSync(
    'bash',
    ['-c', '"$@" >/dev/null; s=$?; times; exit $s', '-', ...command],
    { cwd, encoding: 'utf8' },
  );
  const wall = performance.now() - start;
  if (status > 1) throw new Error(`${command.slice(0, 3).join(' ')} exited with ${status}.`);
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return {
    wall,
    cpu: times.reduce((sum, [, minutes, seconds]) => sum + minutes * 60_000 + seconds * 1000, 0),
  };
}

function compare(title, target, ours, other) {
  const rounds = Array.from({ length: ROUNDS }, () => [ours, other].map(timeOnce));
  const median = (side, kind) =>
    rounds.map((round) => round[side][kind]).sort((a, b) => a - b)[ROUNDS >> 1];
  const figures = ['wall', 'cpu'].map((kind) => {
    const [a, b] = [median(0, kind), median(1, kind)];
    return `${kind} ${(a / b).toFixed(2)} (${Math.round(a)} / ${Math.round(b)} ms)`;
  });
  console.log(`${title}: ${figures.join(', ')}; the target is at most ${target}`);
}

function folderOf(name, files) {
  const cwd = path.join(scratch, name);
  for (const [file, text] of files) {
    fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    fs.writeFileSync(path.join(cwd, file), text);
  }
  return cwd;
}

function history(length) {
  const files = Array.from({ length }, (_, n) => {
    const name = `migrations/${String(n + 1).padStart(6, '0')}_step`;
    const older = `t${n >> 1}`;
    const up = `CREATE TABLE t${n} (id bigint PRIMARY KEY, code varchar(20));
CREATE INDEX t${n}_code ON t${n} (code);
ALTER TABLE ${older} ADD COLUMN c${n} bigint REFERENCES t${n} ON DELETE CASCADE;
ALTER TABLE ${older} ADD CONSTRAINT k${n} CHECK (c${n} > 0);\n`;
    const down = `ALTER TABLE ${older} DROP COLUMN c${n};\nDROP TABLE t${n};\n`;
    return [
      [`${name}.up.sql`, up],
      [`${name}.down.sql`, down],
    ];
  });
  return { cwd: folderOf(`history-${length}`, files.flat()), command: CHECK };
}

try {
  if (corpus && peer) {
    const files = glob.sync('**/migrations/**/*.{up,down}.sql', {
      cwd: corpus,
      ignore: ['**/seeds/**'],
    });
    const copy = folderOf(
      'corpus',
      files.map((file) => [file, fs.readFileSync(path.join(corpus, file))]),
    );
    spawnSync('git', ['init', '--quiet'], { cwd: copy });
    const squawk = { cwd: copy, command: [path.resolve(peer), ...files] };
    compare(
      `${files.length} files alone, against squawk`,
      4,
      { cwd: copy, command: CHECK },
      squawk,
    );
    compare('The same in their repository', 4, { cwd: corpus, command: CHECK }, squawk);
  }
  compare('2,000 migrations against 200', 12, history(2000), history(200));
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
