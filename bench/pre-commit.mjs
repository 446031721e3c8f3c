// The pre-commit hook in a workspace of 200 projects, against starting Node.js to do nothing.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { createLargeWorkspace, git, writeFiles } from './large-workspace.mjs';

const ROUNDS = 15;
const HOOK = [path.join(import.meta.dirname, '../bin/nx-gates.js'), 'hook', 'pre-commit'];
const SCENARIOS = [
  {
    name: 'nothing relevant staged',
    limit: 4,
    files: { 'projects/p1/logo.png': Buffer.alloc(2048) },
  },
  {
    name: 'five mixed files staged',
    limit: 10,
    files: {
      'projects/p1/src/added.ts': "export const greeting = 'hello';\n",
      'projects/p2/README.md': '# p2\n\nSee [the design](docs/design.md#goals).\n',
      'projects/p5/added.go': 'package p5\n\nconst Greeting = "hello"\n',
      'projects/p5/migrations/0011_note.up.sql':
        "SET lock_timeout = '2s';\nALTER TABLE table1 ADD COLUMN IF NOT EXISTS note text;\n",
      'projects/p5/migrations/0011_note.down.sql':
        'ALTER TABLE table1 DROP COLUMN IF EXISTS note;\n',
    },
  },
];

const root = createLargeWorkspace(200);
// With this set, every Node.js process first loads a certificate store, which flatters the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

function time(args) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, args, {
    cwd: root,
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(output.join(''));
  return performance.now() - start;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

for (const { name, limit, files } of SCENARIOS) {
  writeFiles(root, files);
  git(root, 'add', '--all');
  const rounds = Array.from({ length: ROUNDS }, () => [time(['-e', '0']), time(HOOK)]);
  const [node, hook] = [0, 1].map((column) => median(rounds.map((round) => round[column])));
  const ratio = hook / node;
  console.log(
    `${name}: ${hook.toFixed(0)} ms, node -e 0: ${node.toFixed(0)} ms, ${ratio.toFixed(1)} times (at most ${limit})`,
  );
  if (ratio > limit) process.exitCode = 1;
  git(root, 'reset', '--hard');
}
