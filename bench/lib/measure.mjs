import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from './workspaces.mjs';

export const REPOSITORY = path.join(import.meta.dirname, '../..');
export const CLI = path.join(REPOSITORY, 'bin/nx-gates.js');

const usageFile = path.join(temporaryFolder(), 'usage.json');
const probe = path.join(path.dirname(usageFile), 'probe.cjs');
fs.writeFileSync(
  probe,
  `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(usageFile)}, JSON.stringify(process.resourceUsage())));`,
);

const factCache = temporaryFolder();

const ENVIRONMENT = {
  ...process.env,
  // With this set, every Node.js process first loads a certificate store, which flatters a ratio.
  NODE_EXTRA_CA_CERTS: undefined,
  NODE_OPTIONS: undefined,
  NX_GATES_CACHE_DIR: factCache,
  NX_NO_CLOUD: 'true',
  NX_DAEMON: 'false',
  // Nx 24 would share one cache between checkouts.
  NX_CACHE_DIRECTORY: '.nx/cache',
};

/**
 * Runs a program once, and gives its wall time in milliseconds. `accept` lists its exit codes.
 * The cache of facts starts empty, as in CI, unless `warm` keeps what the last run left.
 */
export function time(cwd, [program, ...args], { accept = [0], env, input, warm } = {}) {
  if (!warm) fs.rmSync(factCache, { recursive: true, force: true });
  const start = performance.now();
  const { status, stdout, output, error } = spawnSync(program, args, {
    cwd,
    env: { ...ENVIRONMENT, ...env },
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const milliseconds = performance.now() - start;
  if (!accept.includes(status))
    throw error ?? new Error(`${args[0]} exited with ${status}:\n${output.join('').slice(-2000)}`);
  return { milliseconds, stdout };
}

/** Like `time`, for arguments to Node.js, and with the process's peak memory and CPU time. */
export function timeNode(cwd, args, options) {
  const { milliseconds } = time(cwd, [process.execPath, '-r', probe, ...args], options);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(fs.readFileSync(usageFile, 'utf8'));
  return {
    milliseconds,
    megabytes: maxRSS / 1024,
    cpuMilliseconds: (userCPUTime + systemCPUTime) / 1000,
  };
}

/** Judges everything with one gate. A finding is no failure of the benchmark. */
export function timeGate(cwd, gate, { cli = CLI, ...options } = {}) {
  return timeNode(cwd, [cli, 'check', '--all', `--gate=${gate}`, '--json'], {
    accept: [0, 1],
    ...options,
  });
}

/** Takes turns between the runs, so that a slow moment hits them alike, and gives their medians. */
export function medians(rounds, ...runs) {
  const samples = Array.from({ length: rounds }, () => runs.map((run) => run()));
  return runs.map((_, column) => {
    const median = (key) =>
      samples.map((round) => round[column][key]).sort((a, b) => a - b)[rounds >> 1];
    return Object.fromEntries(
      ['milliseconds', 'megabytes', 'cpuMilliseconds'].map((key) => [key, median(key)]),
    );
  });
}

/** A row of the results. `target` is `{ most }` or `{ least }`. */
export function ratio(what, first, second, target = {}, key = 'milliseconds') {
  const unit = key === 'megabytes' ? 'MB' : 'ms';
  const from = `${Math.round(first[key])} ${unit} / ${Math.round(second[key])} ${unit}`;
  return { what, value: first[key] / second[key], from, ...target };
}
