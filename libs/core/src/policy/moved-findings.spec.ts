import { memorySnapshot } from '#testing';
import { fingerprintOf } from './identity';
import { matchKnown } from './match-known';

const RULE = 'readiness/some-rule';
const FILES = {
  'a.ts': 'function a() {\n  build();\n  send();\n}\nfunction b() {\n  other();\n}\n',
  'b.ts': 'helper();\n',
};
const GRAVITY = { severity: 'critical', confidence: 'verified' };
const entry = (file, text, more = {}) => ({
  file,
  rule: RULE,
  fingerprint: fingerprintOf(RULE, text),
  ...more,
});
const finding = (text, more = {}) => ({
  ...entry('a.ts', text),
  ...GRAVITY,
  line: 3,
  functionLines: [1, 4],
  ...more,
});

async function hiddenOf(findings, ...entries) {
  const context = { snapshot: memorySnapshot(FILES), isGone: () => false };
  return (await matchKnown(findings, { entries, outlines: new Map() }, context)).size;
}

test.each([
  ['another line of its function', entry('a.ts', 'build();'), finding('send();'), 1],
  ['its own line, where it now has a subject', entry('a.ts', 'send();'), finding('a subject'), 1],
  [
    'a step of its path',
    entry('b.ts', 'helper();'),
    finding('send();', { flow: [{ file: 'b.ts', line: 1 }] }),
    1,
  ],
  ['another file that stood for the project', entry('b.ts', 'project'), finding('project'), 1],
  ['another function', entry('a.ts', 'other();'), finding('send();'), 0],
  ['a line that is gone', entry('a.ts', 'removed();'), finding('send();'), 0],
  [
    'another line, in version 2',
    entry('a.ts', 'build();', { gravity: GRAVITY }),
    finding('send();'),
    0,
  ],
])('an entry at %s', async (_, known, found, hidden) => {
  expect(await hiddenOf([found], known)).toBe(hidden);
});

test('an entry whose finding is still in place hides no second one', async () => {
  const findings = [finding('build();', { line: 2 }), finding('send();')];
  expect(await hiddenOf(findings, entry('a.ts', 'build();'))).toBe(1);
});
