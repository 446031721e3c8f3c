import { runGateOn } from '#testing';
import { testCoverage } from '../index';

async function found(files) {
  const { findings } = await runGateOn(testCoverage, files);
  const quality = findings.filter(({ rule }) => rule !== 'coverage/not-measured');
  return quality.map(
    ({ rule, blocking }) => rule.slice('coverage/'.length) + (blocking ? '!' : ''),
  );
}
const ok = '() => expect(1).toBe(1)';

test.each([
  [`it.only('a', ${ok}); it('b', ${ok});`, ['focused-test!']],
  [`describe.only('a', () => { it('b', ${ok}); });`, ['focused-test']],
  ["describe.skip('a', () => { it.skip('b', () => {}); it('c', () => {}); });", ['skipped-test']],
  [`// gates-ignore coverage/skipped-test: the provider is down\nit.skip('a', ${ok});`, []],
  ["it('traces a request', () => run());", ['no-assertion']],
  ["it('does not throw', () => run()); it('b', () => { run(); // must not crash\n});", []],
])('%s', async (text, expected) => {
  expect(await found({ 'a.test.ts': text })).toEqual(expected);
});

const STARTS = 'package a\nfunc Start() { go work(); go work() }\n';

test.each([
  [{ 'a/a.go': STARTS }, ['no-leak-check']],
  [{ 'a/a.go': `//go:build integration\n\n${STARTS}` }, []],
  [{ 'main.go': 'package main\nfunc main() { go serve() }\n' }, []],
  [
    {
      'a/a.go': STARTS,
      'a/a_test.go': 'package a\nfunc TestMain(m *testing.M) { testutil.NoLeaks(m) }\n',
      'testutil/leaks.go':
        'package testutil\nimport "go.uber.org/goleak"\nfunc NoLeaks(m *testing.M) { goleak.VerifyTestMain(m) }\n',
    },
    [],
  ],
  [
    {
      'a_test.go':
        'package a\nfunc TestA(t *testing.T) { t.Run("fills", func(t *testing.T) { n++ }); if n != 1 { t.Fail() } }\nfunc TestNilIsNoOp(t *testing.T) {}\n',
    },
    [],
  ],
])('%j', async (files, expected) => {
  expect(await found(files)).toEqual(expected);
});
