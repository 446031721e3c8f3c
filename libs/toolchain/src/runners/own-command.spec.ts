import { memoryWorkspace } from '#testing';
import { gatherFacts } from '../project-facts';
import { ownGoFlags, ownRunner } from './own-command';

function factsOf(files) {
  const workspace = memoryWorkspace(files);
  return gatherFacts({ workspace, project: workspace.projects[0], options: {} });
}

async function runnerOf(scripts) {
  const facts = await factsOf({ 'package.json': JSON.stringify({ scripts }) });
  return ownRunner(facts, async () => scripts);
}

test('a script that is only the runner is called so that more flags reach it', async () => {
  expect(await runnerOf({ test: 'jest', 'test:unit': 'vitest run --dir src' })).toMatchObject({
    runner: 'vitest',
    words: ['vitest', 'run', '--dir', 'src'],
    command: ['npm', 'run', 'test:unit', '--'],
  });
});

test("a target's command keeps its variables and its folder", async () => {
  const facts = await factsOf({ 'package.json': '{}' });
  const target = {
    commands: ['QUERY=a=b jest --ci'],
    cwd: 'api',
    options: { env: { PORT: 80 } },
    plainScript: false,
  };
  const project = { ...facts.project, targets: { test: target } };
  expect(await ownRunner({ ...facts, project }, async () => ({}))).toMatchObject({
    command: ['jest', '--ci'],
    cwd: 'api',
    env: { PORT: '80', QUERY: 'a=b' },
  });
});

test.each([
  ['no script', {}],
  ['another runner', { test: 'mocha' }],
  ['a second command', { test: 'tsc && jest' }],
  ['a script that drops flags', { test: 'npm run inner', inner: 'jest' }],
  ['a flag that the gate sets', { test: 'jest --coverageDirectory=out' }],
  ['watching', { test: 'jest --watchAll' }],
])("the project's command is not used with %s", async (_, scripts) => {
  expect(await runnerOf(scripts)).toBeUndefined();
});

test("only the flags that choose Go's tests are taken from a Makefile", async () => {
  const facts = await factsOf({
    'go.mod': 'module shop\n',
    Makefile: 'test:\n\tgo test -v -short -tags unit -coverpkg=./... ./...\n',
  });
  expect(ownGoFlags(facts)).toEqual(['-short', '-tags=unit', '-coverpkg=./...']);
});
