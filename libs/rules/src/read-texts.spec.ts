import { memorySnapshot } from '#testing';
import { maskViolations, readTexts } from './index';

const BINARY = Buffer.from([0, 0, 0, 1, 0]);

test('files get their role, and only unreadable production code is an error', async () => {
  const snapshot = memorySnapshot({
    'a.ts': '',
    'b.ts': '// @generated\n',
    'c.bin': BINARY,
    'd.ts': BINARY,
    'vendor/e.go': '',
  });
  const notes = [];
  const texts = await readTexts(snapshot, '.', ['a.ts', 'b.ts', 'c.bin', 'vendor/e.go'], notes);
  expect([texts.map(({ role }) => role), notes]).toEqual([
    ['production', 'generated'],
    [expect.stringContaining('c.bin')],
  ]);
  await expect(readTexts(snapshot, '.', ['d.ts'], [])).rejects.toThrow('d.ts');
});

test("a secret that one violation found is hidden in another's message, and in source lines", async () => {
  const secret = 'plum-' + 'orchard-river';
  const found = [
    { file: 'a.ts', line: 1, message: 'A key.', secret },
    { file: 'a.ts', line: 2, message: `It calls use("${secret}").` },
  ];
  const { violations, sourceOf, mask } = await maskViolations(
    found,
    [],
    [{ path: 'a.ts', text: `a('${secret}');\nuse("${secret}");` }],
  );
  expect(JSON.stringify(violations)).not.toContain(secret);
  expect([sourceOf('a.ts', 2), mask(`see ${secret}`)]).toEqual(['use("****");', 'see ****']);
});
