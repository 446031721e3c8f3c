// The pre-commit hook in a workspace of 200 projects, against starting Node.js to do nothing.
import { CLI, medians, ratio, time } from './lib/measure.mjs';
import { createLargeWorkspace, git, writeFiles } from './lib/workspaces.mjs';

export const SCENARIOS = [
  {
    name: 'nothing relevant staged',
    limit: 4,
    files: { 'projects/p1/logo.png': Buffer.alloc(2048) },
  },
  {
    name: 'five mixed files staged',
    limit: 8,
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

export default function* figures() {
  const root = createLargeWorkspace(200);
  const node =
    (...args) =>
    () =>
      time(root, [process.execPath, ...args]);
  for (const { name, limit, files } of SCENARIOS) {
    writeFiles(root, files);
    git(root, 'add', '--all');
    const times = medians(15, node(CLI, 'hook', 'pre-commit'), node('-e', '0'));
    yield ratio(`${name}, against node -e 0`, ...times, { most: limit });
    git(root, 'reset', '--hard');
  }
}
