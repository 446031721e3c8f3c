// The real repositories and the other tools that some figures are measured with.
import fs from 'node:fs';
import path from 'node:path';
import spawn from 'cross-spawn';
import { REPOSITORY } from './measure.mjs';
import { git, temporaryFolder } from './workspaces.mjs';

const CORPORA = {
  midaz: 'LerianStudio/midaz at dc48cb5b8',
  ghostfolio: 'ghostfolio/ghostfolio at c542997d2',
  'trigger.dev': 'triggerdotdev/trigger.dev at b082e4438',
  'aidoc-flow-framework': 'vladm3105/aidoc-flow-framework at 70a2a3c',
  'ai-cloud-monitoring': 'vladm3105/ai-cloud-monitoring at b68bb78',
};
const PEERS = ['remark-cli@12', 'remark-validate-links@13', 'squawk-cli@2'];

export class NotMeasured extends Error {}

export function corpus(name) {
  const checkout = path.resolve(process.env.NX_GATES_BENCH_CORPORA ?? 'corpora', name);
  if (fs.existsSync(checkout)) return fs.realpathSync(checkout);
  throw new NotMeasured(
    `Check out ${CORPORA[name]} in the folder that NX_GATES_BENCH_CORPORA names.`,
  );
}

/** A file of a peer. They are installed on first use, apart from the product's own packages. */
export function peer(file) {
  const folder = path.join(REPOSITORY, 'node_modules/.cache/nx-gates-peers');
  const installed = path.join(folder, 'node_modules', file);
  if (!fs.existsSync(installed)) {
    fs.mkdirSync(folder, { recursive: true });
    spawn.sync('npm', ['install', '--prefix', folder, ...PEERS], { cwd: folder });
  }
  if (fs.existsSync(installed)) return installed;
  throw new NotMeasured(`npm could not install ${PEERS.join(', ')}.`);
}

export const FIRST_RELEASE = '2797ea0';

/** The command of the first release. It is built from this repository's history, unless a variable names a built checkout. */
export function firstRelease() {
  const given = process.env.NX_GATES_BENCH_FIRST_RELEASE;
  const folder = given ? path.resolve(given) : temporaryFolder();
  if (!given) {
    git(folder, 'clone', '--quiet', '--no-checkout', REPOSITORY, '.');
    git(folder, 'checkout', '--quiet', FIRST_RELEASE);
    // Its `prepare` script builds it.
    spawn.sync('npm', ['ci'], { cwd: folder, env: { ...process.env, HUSKY: '0' } });
  }
  if (fs.existsSync(path.join(folder, 'dist/build-id')))
    return path.join(folder, 'bin/nx-gates.js');
  throw new NotMeasured(
    `Name a built checkout of ${FIRST_RELEASE} in NX_GATES_BENCH_FIRST_RELEASE.`,
  );
}
