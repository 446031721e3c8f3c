import { memorySnapshot } from '#testing';
import {
  headingsAbove,
  keysNamedIn,
  mentionedIdentifiers,
  readMarkdown,
  readTaskProgress,
  readTasks,
} from './index';

const parse = (text) => readMarkdown(memorySnapshot({ 'tasks.md': text }), 'tasks.md');

test.each(['Task: T-001 - X', 'T-001: X', 'T-001 X', 'T1 — X', 'Task 1: X', 'TASK-001: X'])(
  '"%s" is a task',
  async (heading) => {
    expect(readTasks(await parse(`## ${heading}\n`)).tasks).toMatchObject([
      { key: 'T-1', title: 'X' },
    ]);
  },
);

test('dependencies come from labels, lists, sections and tables', async () => {
  const { dependencies } = readTasks(
    await parse(`| Task | Depends on |\n| - | - |\n| T-4 | Tasks 1 and 2 |\n
## T-1: A\n\nDependencies: none (T-2 may follow)\n\nBlocks: T-2\n
## T-2: B\n\n## T-3: C\n\nRequires:\n\n- T-2\n\n### Prerequisites\n\nT-1\n`),
  );
  expect(dependencies.map(({ task, needs }) => `${task}<${needs}`)).toEqual([
    'T-2<T-1',
    'T-3<T-2',
    'T-3<T-1',
    'T-4<T-1',
    'T-4<T-2',
  ]);
});

test.each([
  ['**Acceptance Criteria:**\n- [ ] One\n- [x] Two\n\nRisks:\n\n- Other', ['AC-1 One', 'AC-2 Two']],
  [
    '### Success criteria\n\n- Functional:\n  - One\n- Two\n  - A detail\n\n### Notes\n\n- Other',
    ['AC-1 One', 'AC-2 Two'],
  ],
  ['- Owner: web\n- **Acceptance criteria**:\n  1. One', ['AC-1 One']],
  [
    'Acceptance criteria:\n\n- AC-1: One\n- Unnamed\n- [ ] **AC-02**: Two',
    ['AC-1 One', 'AC-3 Unnamed', 'AC-2 Two'],
  ],
  ['| ID | Criterion |\n| - | - |\n| AC-7 | One |', ['AC-7 One']],
  ['This meets the acceptance criteria:\n\n- Other', []],
])('the criteria in %j', async (body, expected) => {
  const [{ criteria }] = readTaskProgress(
    await parse(`## T-1: A\n\n${body}\n\n## T-2: B\n\nAcceptance criteria:\n\n- Not ours\n`),
  );
  expect(criteria.map(({ key, text }) => `${key} ${text}`)).toEqual(expected);
});

test.each([
  ['## T-1: A\n\n**Status:** ✅ Completed', true],
  ['| Task | Status |\n| - | - |\n| T-001 | ✅ Done |\n\n## T-1: A', true],
  ['## T-1: A (done)', true],
  ['## T-1: A\n\nAcceptance criteria:\n\n- [x] One', true],
  ['## T-1: A\n\nStatus: In review\n\nAcceptance criteria:\n\n- [x] One', false],
  ['## T-1: A\n\nAcceptance criteria:\n\n- [x] One\n- [ ] Two', false],
  ['## T-1: Mark orders complete\n\nStatus: Not done', false],
  ['## T-1: A\n\n### ST-001-01: Part\n\nStatus: Done', false],
])('whether %j is done', async (text, expected) => {
  expect(readTaskProgress(await parse(text))[0].done).toBe(expected);
});

test('a range names the IDs inside it, and a code block names none', async () => {
  expect(keysNamedIn('FR-1 to FR-3, US-2')).toEqual(['FR-1', 'FR-2', 'FR-3', 'US-2']);
  const document = await parse('# A\n\n## B\n\nSee FR-1.\n\n```\nFR-2\n```\n');
  const [mention, ...others] = mentionedIdentifiers(document);
  expect([others, headingsAbove(document, mention.start).map(({ text }) => text)]).toEqual([
    [],
    ['B', 'A'],
  ]);
});
