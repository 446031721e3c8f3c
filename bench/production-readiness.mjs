// The whole audit of a repository, against only parsing the same production files.
// Usage: node bench/production-readiness.mjs <checkout>, or set READINESS_CORPUS.
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { isCodeFile, roleInProject } from '../dist/libs/readers/code/src/index.js';

const ROUNDS = 5;
const MOST_TIMES = 4;
const MOST_MEGABYTES = 500;

const repository = path.dirname(import.meta.dirname);
const corpus = process.argv[2] ?? process.env.READINESS_CORPUS;
if (!corpus) {
  console.error('Name a checkout to audit, such as one of LerianStudio/midaz.');
  process.exit(2);
}

const files = execFileSync('git', ['ls-files', '-z'], {
  cwd: corpus,
  encoding: 'utf8',
  maxBuffer: 2 ** 28,
})
  .split('\0')
  .filter((file) => isCodeFile(file) && roleInProject('.', file) === 'production');

const load = (name) =>
  `require('node:module').createRequire(${JSON.stringify(path.join(repository, 'package.json'))})('${name}')`;
const USAGE = `process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));`;
const PARSE = `
const fs = require('node:fs');
const { parse, registerDynamicLanguage } = ${load('@ast-grep/napi')};
registerDynamicLanguage({ go: ${load('@ast-grep/lang-go')} });
(async () => {
  for (const file of JSON.parse(fs.readFileSync(0, 'utf8'))) {
    parse(file.endsWith('.go') ? 'go' : 'TypeScript', fs.readFileSync(file, 'utf8'));
    await new Promise(setImmediate);
  }
})();`;
const AUDIT = `${load('./bin/nx-gates.js')};`;

function measure(script, ...args) {
  const start = performance.now();
  const { status, stderr, output } = spawnSync(process.execPath, ['-e', USAGE + script, ...args], {
    cwd: corpus,
    input: JSON.stringify(files),
    stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  if (status > 1 || stderr.includes('Error')) throw new Error(`Exit code ${status}: ${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return {
    wall: performance.now() - start,
    cpu: (userCPUTime + systemCPUTime) / 1000,
    megabytes: maxRSS / 1024,
  };
}

const rounds = Array.from({ length: ROUNDS }, () => ({
  parse: measure(PARSE),
  audit: measure(AUDIT, 'check', '--all', '--gate', 'production-readiness', '--json'),
}));
const median = (side, key) =>
  rounds.map((round) => round[side][key]).sort((a, b) => a - b)[ROUNDS >> 1];

console.log(`${files.length} production files, the median of ${ROUNDS} interleaved rounds`);
for (const key of ['wall', 'cpu']) {
  const [parse, audit] = [median('parse', key), median('audit', key)];
  console.log(
    `${key}: audit ${audit.toFixed(0)} ms, parsing alone ${parse.toFixed(0)} ms, ${(audit / parse).toFixed(1)} times`,
  );
}
const peak = Math.max(...rounds.map(({ audit }) => audit.megabytes));
console.log(
  `peak memory: ${peak.toFixed(0)} MB (at most ${MOST_TIMES} times the wall time, and ${MOST_MEGABYTES} MB)`,
);
if (median('audit', 'wall') > MOST_TIMES * median('parse', 'wall') || peak > MOST_MEGABYTES)
  process.exitCode = 1;
