import fs from 'node:fs';
import { Folder, lastRun, nxWorkspace, projectGraph } from '#testing';
import { FREE, PAID, withTests } from '../libs/gates/test-coverage/src/rules/examples';
import { requirement } from '../libs/readers/criteria/testing/documents';

const ENABLED = { '.gates/config.yaml': 'gates:\n  test-coverage:\n    enabled: true\n' };
const project = (name, files) => ({
  [`${name}/project.json`]: { name },
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])),
});
const affected = (workspace) =>
  JSON.parse(workspace.nx('show', 'projects', '--affected', '--base=HEAD', '--json').stdout).sort();
const FILES = {
  ...requirement('01', 'Approved', 'REQ.01.06.01: Ships free'),
  ...project('api', withTests(PAID, '// @covers REQ.01.06.01', FREE)),
  ...project('web', withTests(PAID, FREE)),
};

test('an edited requirement reruns the projects that implement it, and trace forgets their results', () => {
  const workspace = nxWorkspace({ ...FILES, ...ENABLED });
  const status = () => JSON.parse(workspace.gates('trace', '--json').stdout).criteria[0].status;
  expect(workspace.nx('run-many', '-t', 'test-coverage')).toMatchObject({ status: 0 });
  expect(status()).toBe('covered');

  workspace.write(requirement('01', 'Approved', 'REQ.01.06.01: Ships free', 'REQ.01.06.02: New'));
  expect(status()).toBe('not-run');
  workspace.nx('run-many', '-t', 'test-coverage');
  expect(lastRun(workspace)).toEqual({
    'root:test-coverage': 'failed',
    'api:test-coverage': 'passed',
    'web:test-coverage': 'cached',
  });
});

test('with the gate off too, deleting a requirement affects the projects that implement it', () => {
  const workspace = nxWorkspace({ ...FILES, ...requirement('02', 'Draft') });
  workspace.write({ 'docs/07_REQ/REQ-01_feature': null });
  expect(affected(workspace)).toEqual(['api', 'root']);
  const { focus } = JSON.parse(workspace.gates('trace', '--base', 'main', '--json').stdout);
  expect(focus).toMatchObject({
    subjects: [{ id: 'REQ-01', change: 'removed' }],
    projects: ['api'],
  });
});

test('an older project adopts the gate through the baseline, which only rises when pruned', () => {
  const folder = new Folder({ ...withTests(PAID), ...ENABLED }).commit();
  const floor = folder.path('.gates/baseline/test-coverage.floor');
  expect(folder.gates('baseline').stdout).toContain('may not fall below 66.66% (4/6)');
  expect(folder.gates('check', '--gate', 'test-coverage').status).toBe(0);

  folder.write(withTests(PAID.replace('495', '1')));
  expect(folder.gates('baseline')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('fail'),
  });
  folder.write(withTests()).gates('baseline', '--prune');
  expect(fs.readFileSync(floor, 'utf8')).toContain('4 of 6');
  folder.write(withTests(PAID, FREE)).gates('baseline', '--prune');
  expect(fs.existsSync(floor)).toBe(false);
});

test('staging a rename reruns the gate, since the moved lines then stop counting as changed', () => {
  const config = {
    command: 'echo "SF:$PWD/b.js\nDA:1,1\nend_of_record" > $NX_GATES_SCRATCH/lcov.info',
  };
  const workspace = nxWorkspace({
    '.gates/config.yaml': { gates: { 'test-coverage': { enabled: true, ...config } } },
    ...project('lib', { 'a.js': 'start();\n' }),
  });
  const status = () => {
    workspace.nx('run', 'lib:test-coverage');
    return lastRun(workspace)['lib:test-coverage'];
  };
  workspace.write({ 'lib/a.js': null, 'lib/b.js': 'start();\n' });
  expect([status(), status()]).toEqual(['passed', 'cached']);
  workspace.git('add', '--all');
  expect(status()).toBe('passed');
});

test('projects share their runtime inputs, since Nx starts a process for each distinct one', () => {
  const { nodes } = projectGraph(nxWorkspace({ ...FILES, ...ENABLED }));
  const commandsOf = (name) =>
    Object.values(nodes[name].data.targets)
      .flatMap(({ inputs }) => inputs)
      .flatMap(({ runtime }) => runtime ?? []);
  expect(commandsOf('api')).not.toEqual([]);
  expect(commandsOf('api')).toEqual(commandsOf('web'));
});
