// npm run bench [name…]. It exits with 1 if a figure misses its target.
import { NotMeasured } from './lib/inputs.mjs';

const BENCHMARKS = [
  'pre-commit',
  'nx-graph',
  'nx-runs',
  'scaling',
  'many-findings',
  'migration-safety',
  'doc-review',
  'spec-check',
  'code-analysis',
  'continuity',
];

const asked = process.argv.slice(2);
if (asked.some((name) => !BENCHMARKS.includes(name))) {
  console.error(`The benchmarks are ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}

function show({ what, value, from, most = Infinity, least = 0 }) {
  const target = most < Infinity ? `at most ${most}` : least > 0 ? `at least ${least}` : undefined;
  const isMet = value <= most && value >= least;
  if (!isMet) process.exitCode = 1;
  const figure = Number(value.toPrecision(3));
  const notes = [from, target].filter(Boolean).join('; ');
  console.log(`  ${isMet ? 'ok    ' : 'MISSED'} ${what}: ${figure} (${notes})`);
}

for (const name of asked.length > 0 ? asked : BENCHMARKS) {
  console.log(name);
  try {
    for await (const figure of (await import(`./${name}.mjs`)).default()) show(figure);
  } catch (error) {
    if (!(error instanceof NotMeasured)) throw error;
    console.log(`  The rest was not measured. ${error.message}`);
  }
}
