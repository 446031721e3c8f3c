// Times doc-review against remark-validate-links, and against itself on ten times the documents.
// Usage: node bench/doc-review.mjs CORPUS [PEER_FOLDER] [ROUNDS]
// PEER_FOLDER has remark-cli and remark-validate-links installed. Build first.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const [corpus = process.env.DOCS_CORPUS, peer = process.env.DOCS_PEER, rounds = '3'] =
  process.argv.slice(2);
if (!corpus) {
  console.error('Usage: node bench/doc-review.mjs CORPUS [PEER_FOLDER] [ROUNDS]');
  process.exit(2);
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'nx-gates-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
const usageFile = path.join(scratch, 'usage.json');
const probe = path.join(scratch, 'probe.cjs');
fs.writeFileSync(
  probe,
  `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(usageFile)}, JSON.stringify(process.resourceUsage())));`,
);

/** A repository with the corpus in it `copies` times. Mermaid is not installed there. */
function workspaceOf(copies) {
  const root = path.join(scratch, `x${copies}`);
  const filter = (file) => path.basename(file) !== '.git';
  for (let copy = 0; copy < copies; copy++)
    fs.cpSync(corpus, path.join(root, `copy-${copy}`), {
      recursive: true,
      filter,
      verbatimSymlinks: true,
    });
  execFileSync('git', ['init', '--quiet'], { cwd: root });
  return root;
}

function measure(cwd, args) {
  const start = performance.now();
  const options = { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', probe, ...args], options);
  const wall = (performance.now() - start) / 1000;
  if (status !== 0 && status !== 1)
    throw new Error(`${args[0]} failed:\n${stderr}${stdout.slice(0, 2000)}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(fs.readFileSync(usageFile, 'utf8'));
  return { wall, cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

const [once, tenfold] = [workspaceOf(1), workspaceOf(10)];
const ours = [
  path.join(import.meta.dirname, '../bin/nx-gates.js'),
  'check',
  '--gate=doc-review',
  '--json',
];
const runs = {
  'doc-review': () => measure(once, ours),
  'doc-review, 10 copies': () => measure(tenfold, ours),
};
if (peer) {
  const installed = (file) => path.resolve(peer, 'node_modules', file);
  const plugin = `${installed('remark-validate-links/index.js')}=repository:false`;
  // Given a folder, remark would leave out those whose names start with a dot.
  const list = ['ls-files', '-z', '--others', '--exclude-standard', '*.md'];
  const files = execFileSync('git', list, { cwd: once, encoding: 'utf8' })
    .split('\0')
    .filter(Boolean);
  const args = [
    installed('remark-cli/cli.js'),
    ...files,
    '--quiet',
    '--no-stdout',
    '--use',
    plugin,
  ];
  runs['remark-validate-links'] = () => measure(once, args);
}

const samples = Object.fromEntries(Object.keys(runs).map((name) => [name, []]));
for (let round = 0; round < Number(rounds); round++)
  for (const [name, run] of Object.entries(runs)) samples[name].push(run());

const median = (name, key) =>
  samples[name].map((sample) => sample[key]).sort((a, b) => a - b)[samples[name].length >> 1];
const rounded = (value) => Number(value.toFixed(1));
const rows = Object.keys(runs).map((name) => ({
  run: name,
  'wall s': rounded(median(name, 'wall')),
  'CPU s': rounded(median(name, 'cpu')),
  'peak MB': Math.round(median(name, 'megabytes')),
  'wall ratio': rounded(median(name, 'wall') / median('doc-review', 'wall')),
  'CPU ratio': rounded(median(name, 'cpu') / median('doc-review', 'cpu')),
}));
console.table(rows);
