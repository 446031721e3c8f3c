// Runs the gates on a copy of examples/shop: first as it is, then with one bad change.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import spawn from 'cross-spawn';
import { withoutRepositoryVariables } from '../dist/libs/readers/git/src/index.js';

const repository = path.dirname(import.meta.dirname);
const shop = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'nx-gates-shop-')));
const env = {
  ...withoutRepositoryVariables(process.env),
  NX_DAEMON: 'false',
  NX_NO_CLOUD: 'true',
  NX_TUI: 'false',
  NX_BASE: 'main',
};
for (const inherited of ['NX_HEAD', 'NX_WORKSPACE_ROOT', 'NX_WORKSPACE_ROOT_PATH'])
  delete env[inherited];

function git(...args) {
  const identity = ['-c', 'user.name=demo', '-c', 'user.email=demo@localhost'];
  const { status, stderr } = spawnSync('git', [...identity, ...args], { cwd: shop, env });
  if (status !== 0) throw new Error(`git ${args[0]} failed: ${stderr ?? 'is git installed?'}`);
}

function run(expectedExit, program, ...args) {
  console.log(`\n$ ${program} ${args.join(' ')}\n`);
  const { status } = spawn.sync(path.join(shop, 'node_modules/.bin', program), args, {
    cwd: shop,
    env,
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  if (status !== expectedExit)
    throw new Error(`Expected exit code ${expectedExit}, got ${status}.`);
}

try {
  fs.cpSync(path.join(repository, 'examples/shop'), shop, {
    recursive: true,
    filter: (source) =>
      !['node_modules', '.nx', 'reports', 'coverage'].includes(path.basename(source)),
  });
  fs.symlinkSync(
    path.join(repository, 'node_modules'),
    path.join(shop, 'node_modules'),
    'junction',
  );
  git('init', '--initial-branch=main');
  git('add', '--all');
  git('commit', '--no-verify', '--no-gpg-sign', '--message=Open the shop');

  console.log('1. Every gate, on a copy of examples/shop.');
  run(0, 'nx', 'run-many', '-t', 'verify');
  run(0, 'nx-gates', 'report');
  run(0, 'nx-gates', 'trace', '--strict');

  console.log('\n2. One bad change: free shipping now starts above 50.00, and not at it.');
  const pricing = path.join(shop, 'libs/pricing/src/index.ts');
  fs.writeFileSync(pricing, fs.readFileSync(pricing, 'utf8').replace('goods >= ', 'goods > '));
  run(1, 'nx-gates', 'verify', '--quiet');

  console.log('\nThe affected run caught it, and left the Go service alone.');
} finally {
  fs.rmSync(shop, { recursive: true, force: true });
}
