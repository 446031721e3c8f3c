import { Progress } from '../progress';
import { wantsColour } from '../style';
import { sampleReport as report } from '../testing/sample-report';
import { renderTerminal } from './terminal';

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

   NEEDS_FIX  1 blocking finding, 1 gate could not run, 1 warning, 2 suppressed, 3 hidden by the baseline, 1 gate passed, 1 gate skipped
   "
  `);
});

test('--quiet keeps failures and the summary', () => {
  const text = renderTerminal(report, { ...plain, quiet: true });
  expect(text).toMatch(/docs\/broken-link[^]*Makefile is broken[^]*NEEDS_FIX/);
  expect(text).not.toMatch(/docs\/typo|nx run web:lint/);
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
