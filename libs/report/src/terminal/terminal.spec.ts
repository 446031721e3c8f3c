import { createReport } from '#core';
import { Progress } from '../progress';
import { wantsColour } from '../style';
import { renderTerminal } from './terminal';

const finding = {
  rule: 'docs/broken-link',
  codes: [],
  severity: 'high',
  blocking: true,
  confidence: 'verified',
  file: 'api/README.md',
  line: 12,
  column: 6,
  message: 'There is no setup.md.',
  why: 'Readers get a 404.',
  remedy: 'Link to set-up.md.',
  fingerprint: 'f',
  source: '\t日本語 [setup](setup.md)',
};
const warning = {
  ...finding,
  rule: 'docs/typo',
  severity: 'low',
  blocking: false,
  confidence: 'inferred',
  source: undefined,
};
const checks = [
  { name: 'lint', status: 'pass', command: 'nx run web:lint', cached: true },
  { name: 'unit', status: 'pass', command: 'jest', durationMs: 61_200 },
  { name: 'e2e', status: 'skip', reason: 'switched off in the config' },
];
const result = (project, gate, status, rest = {}) => ({
  project,
  gate,
  status,
  findings: [],
  details: {},
  ...rest,
});
const report = createReport([
  result('api', 'doc-review', 'fail', { findings: [finding, warning], suppressed: 2 }),
  result('api', 'verify-code', 'error', { reason: 'Makefile is broken.', remedy: 'Mend it.' }),
  result('web', 'verify-code', 'pass', { cached: true, details: { checks } }),
  result('web', 'doc-review', 'skip', { reason: 'No documents.' }),
]);
const plain = { colour: false, quiet: false };

test('the report as a user reads it', () => {
  expect(renderTerminal(report, plain)).toMatchInlineSnapshot(`
   "web: verify-code  PASS
     lint  PASS  cached  nx run web:lint
     unit  PASS  1m 1s   jest
     e2e   SKIP  -       switched off in the config

   api: doc-review  FAIL
     api/README.md:12:6  error  docs/broken-link (high)
       There is no setup.md.
       12 |  日本語 [setup](setup.md)
          |         ^
       Why: Readers get a 404.
       Fix: Link to set-up.md.

     api/README.md:12:6  warning  docs/typo (low, inferred)
       There is no setup.md.
       Why: Readers get a 404.
       Fix: Link to set-up.md.

   api: verify-code  ERROR
     Makefile is broken.
     Fix: Mend it.

   Project  doc-review  verify-code
   api      FAIL        ERROR
   web      SKIP        PASS (cached)

   doc-review (web): Skipped. No documents.

   NEEDS_FIX  1 blocking finding, 1 gate could not run, 1 warning, 2 suppressed, 1 gate passed, 1 gate skipped
   "
  `);
});

test('--quiet keeps failures and the summary', () => {
  const text = renderTerminal(report, { ...plain, quiet: true });
  expect(text).toMatch(/docs\/broken-link[^]*Makefile is broken[^]*NEEDS_FIX/);
  expect(text).not.toMatch(/docs\/typo|nx run web:lint/);
});

test("users' text cannot move the cursor or command a CI runner", () => {
  const hostile = '::error::x \x1b[2J\x07 ##[group]y\r\n::stop-commands::z';
  const findings = [
    { ...finding, file: hostile, message: hostile, source: hostile, remedy: hostile },
  ];
  const details = {
    checks: [{ name: 'unit', status: 'fail', command: hostile, output: [hostile] }],
  };
  const text = renderTerminal(
    createReport([result(hostile, 'g', 'fail', { findings, details })]),
    plain,
  );
  for (const forbidden of ['\x1b', '\x07', '\r', '##[']) expect(text).not.toContain(forbidden);
  expect(text).not.toMatch(/^\s*::/m);
});

test.each([
  [true, {}, true],
  [false, {}, false],
  [true, { NO_COLOR: '1' }, false],
  [true, { TERM: 'dumb' }, false],
  [false, { FORCE_COLOR: '1' }, true],
  [true, { FORCE_COLOR: '1', NO_COLOR: '1' }, false],
])('a terminal: %s, with %j, gets colour: %s', (isTTY, env, colour) => {
  expect(wantsColour({ isTTY }, env)).toBe(colour);
  expect(renderTerminal(report, { ...plain, colour }).includes('\x1b[')).toBe(colour);
});

test('a log gets a plain line of progress on long work only', () => {
  jest.useFakeTimers();
  const written = [];
  const progress = new Progress({ write: (text) => written.push(text) });
  progress.working('api: lint')();
  progress.working('api: unit');
  jest.advanceTimersByTime(29_000);
  expect(written).toEqual([]);
  jest.advanceTimersByTime(1000);
  progress.stop();
  jest.useRealTimers();
  expect(written).toEqual(['[30.0s] api: unit\n']);
});
