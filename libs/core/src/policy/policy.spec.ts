import { runGateOn } from '#testing';
import { wordGate } from '../../../../testing/word-gate';

const run = (files, request?) => runGateOn(wordGate, files, request);
const rulesIn = async (file, text) =>
  (await run({ [file]: text })).findings.map(({ rule }) => rule);

describe('what blocks', () => {
  test('a verified finding of high severity, given with its place and source', async () => {
    const { status, findings } = await run({ 'a.md': 'fine\n  todo\n' });
    expect(status).toBe('fail');
    expect(findings).toEqual([
      {
        rule: 'docs/says-todo',
        codes: ['DATA-E001'],
        severity: 'high',
        blocking: true,
        confidence: 'verified',
        file: 'a.md',
        line: 2,
        column: 3,
        endLine: 2,
        endColumn: 7,
        message: 'It says todo.',
        why: 'It is unfinished.',
        remedy: 'Finish it.',
        fingerprint: expect.stringMatching(/^[0-9a-f]{16}$/),
        source: '  todo',
      },
    ]);
  });

  test.each([
    ['later', '', false, 'pass'],
    ['later', '', true, 'pass'],
    ['later', 'docs/says-later: critical', false, 'fail'],
    ['maybe', '', false, 'pass'],
    ['maybe', '', true, 'fail'],
    ['maybe', 'docs/says-maybe: high', false, 'fail'],
    ['todo', 'docs/says-todo: medium', false, 'pass'],
    ['todo', 'DATA-E001: off', false, 'pass'],
    ['untidy', '', false, 'pass'],
    ['untidy', '', true, 'fail'],
    ['untidy', 'docs/says-untidy: high', false, 'fail'],
    ['fussy', '', false, 'pass'],
    ['fussy', '', true, 'fail'],
    ['fussy', 'docs/says-fussy: high', false, 'fail'],
  ])(
    '"%s" with the rule setting "%s" and strict %s is a %s',
    async (text, setting, strict, status) => {
      const config = `rules:\n  ${setting}\n`;
      expect((await run({ 'a.md': text, '.gates/config.yaml': config }, { strict })).status).toBe(
        status,
      );
    },
  );

  test('a fingerprint survives moved lines, indentation and a renamed file', async () => {
    const print = async (files) => (await run(files)).findings[0].fingerprint;
    const original = await print({ 'a.md': 'todo this' });
    expect(await print({ 'b.md': '\n\n   todo this\n' })).toBe(original);
    expect(await print({ 'a.md': 'todo that' })).not.toBe(original);
  });
});

describe('an optional rule', () => {
  test('is listed only when asked for, unlike a house rule', async () => {
    expect(await rulesIn('a.md', 'fussy untidy')).toEqual(['docs/says-untidy']);
    const asked = await run({
      'a.md': 'fussy',
      '.gates/config.yaml': 'rules: { docs/says-fussy: low }',
    });
    expect(asked.findings).toMatchObject([{ standing: 'optional', blocking: false }]);
  });

  test('keeps its suppression from going stale', async () => {
    expect(await rulesIn('a.md', '<!-- gates-ignore docs/says-fussy: meant -->\nfussy')).toEqual(
      [],
    );
  });
});

describe('suppressions', () => {
  test.each([
    ['a.ts', '// gates-ignore docs/says-todo: agreed\ntodo'],
    ['a.ts', 'todo(); // gates-ignore docs/says-todo: agreed'],
    ['a.ts', '/* gates-ignore docs/says-todo: agreed */ todo()'],
    ['a.ts', '/**\n * gates-ignore docs/says-todo: agreed\n */\ntodo()'],
    ['a.tsx', '{/* gates-ignore docs/says-todo: agreed */}\n<todo />'],
    ['a.sql', '-- gates-ignore DATA-E001: agreed\r\n-- more words\r\n\r\ntodo;'],
    ['a.yaml', '# gates-ignore docs/says-todo, docs/says-later: see http://wiki\ntodo: later'],
    ['a.md', '<!-- gates-ignore docs/says-todo: agreed -->\n\n# todo'],
    ['a.md', "It's a todo <!-- gates-ignore docs/says-todo: agreed -->"],
  ])('work in %s: %j', async (file, text) => {
    const result = await run({ [file]: text });
    expect(result.findings).toEqual([]);
    expect(result.suppressed).toBeGreaterThan(0);
  });

  test('one covers one line', async () => {
    const { findings } = await run({
      'a.ts': '// gates-ignore docs/says-todo: agreed\ntodo\ntodo',
    });
    expect(findings.map(({ line }) => line)).toEqual([3]);
  });

  test.each([
    ['// gates-ignore docs/says-todo\ntodo', ['docs/invalid-suppression', 'docs/says-todo']],
    ['/* gates-ignore docs/says-todo: */\ntodo', ['docs/invalid-suppression', 'docs/says-todo']],
    ['// gates-ignore\ntodo', ['docs/invalid-suppression', 'docs/says-todo']],
    [
      '// gates-ignore docs/says-failed: flaky\nfailed',
      ['docs/invalid-suppression', 'docs/says-failed'],
    ],
    ['// gates-ignore docs/says-todo: agreed\nfine', ['docs/unused-suppression']],
    ['// gates-ignore docs/says-tood: agreed\ntodo', ['docs/unused-suppression', 'docs/says-todo']],
    ['todo("// gates-ignore docs/says-todo: in a string")', ['docs/says-todo']],
    ['// gates-ignore migration/drop-column: for another gate\nfine', []],
  ])('%j gives %j', async (text, rules) => {
    expect(await rulesIn('a.ts', text)).toEqual(rules);
  });

  test.each([
    'Write `<!-- gates-ignore docs/says-todo: why -->` above it.',
    '```md\n<!-- gates-ignore docs/says-todo: why -->\n```',
    '## gates-ignore',
    '* gates-ignore hides a finding',
  ])('a document may describe them: %j', async (text) => {
    expect(await rulesIn('a.md', text)).toEqual([]);
  });

  test('one for a rule that is switched off is not stale', async () => {
    const files = {
      'a.ts': '// gates-ignore docs/says-todo: agreed\ntodo',
      '.gates/config.yaml': 'rules: { docs/says-todo: off }',
    };
    expect((await run(files)).findings).toEqual([]);
  });
});

test.each([
  [{ endLine: 2, endColumn: 3 }, [2, 3]],
  [{ endLine: 9, endColumn: 1 }, [1, 8]],
  [{ endLine: 1, endColumn: 99 }, [1, 8]],
  [{ endLine: 1, endColumn: 1 }, [1, 8]],
])('a violation that ends at %j gives a finding that ends at %j', async (end, expected) => {
  const [rule] = await wordGate.rules();
  const violations = [{ rule, file: 'a.md', line: 1, column: 3, message: 'Here.', ...end }];
  const gate = { ...wordGate, load: async () => ({ run: async () => ({ violations }) }) };
  const [{ endLine, endColumn }] = (await runGateOn(gate, { 'a.md': 'one two\nthree\n' })).findings;
  expect([endLine, endColumn]).toEqual(expected);
});
