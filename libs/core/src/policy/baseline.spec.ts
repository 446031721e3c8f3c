import { memorySnapshot, runGateOn } from '#testing';
import { wordGate } from '../testing/word-gate';
import { formatBaseline, readBaseline } from './baseline';

const BASELINE = '.gates/baseline/words.tsv';

/** What is still reported about `after`, once the findings of `before` are in the baseline. */
async function newIn(before, after) {
  const baseline = formatBaseline((await runGateOn(wordGate, before)).findings);
  const { findings, baselined = 0 } = await runGateOn(wordGate, { ...after, [BASELINE]: baseline });
  return { places: findings.map(({ file, line }) => `${file}:${line}`), baselined };
}

test.each([
  ['nothing changed', { 'a.md': 'todo x' }, [], 1],
  ['the line moved', { 'a.md': 'intro\n\n  todo x' }, [], 1],
  ['the file was renamed', { 'docs/b.md': 'todo x' }, [], 1],
  ['a second copy is in the same file', { 'a.md': 'todo x\ntodo x' }, ['a.md:2'], 1],
  [
    'a second copy is in a file that sorts first',
    { '0.md': 'todo x', 'a.md': 'todo x' },
    ['0.md:1'],
    1,
  ],
  ['it was mended, and made again elsewhere', { 'a.md': 'done', 'b.md': 'todo x' }, ['b.md:1'], 0],
  ['another fault took its line', { 'a.md': 'todo y' }, ['a.md:1'], 0],
])('when %s', async (_, after, places, baselined) => {
  expect(await newIn({ 'a.md': 'todo x' }, after)).toEqual({ places, baselined });
});

test('a failing command is never hidden, even by an entry written for it', async () => {
  expect(await newIn({ 'a.md': 'failed' }, { 'a.md': 'failed' })).toEqual({
    places: ['a.md:1'],
    baselined: 0,
  });
});

test('the file is sorted, holds no source, and keeps odd names', async () => {
  const files = { 'z.md': 'todo hunter2', '#a\t100%.md': 'todo' };
  const text = formatBaseline((await runGateOn(wordGate, files)).findings.reverse());
  expect(text).not.toContain('hunter2');
  const entries = await readBaseline(
    memorySnapshot({ [BASELINE]: text.replaceAll('\n', '\r\n') }),
    BASELINE,
  );
  expect(entries.map(({ file }) => file)).toEqual(['#a\t100%.md', 'z.md']);
});

test.each([
  ['# nx-gates baseline, version 1\n<<<<<<< HEAD\n', 'words.tsv:2: this is not a baseline entry'],
  ['# nx-gates baseline, version 2\n', 'version 2 is newer'],
])('%j is an error, not an empty baseline', async (text, reason) => {
  expect(await runGateOn(wordGate, { 'a.md': 'todo', [BASELINE]: text })).toMatchObject({
    status: 'error',
    reason: expect.stringContaining(reason),
  });
});
