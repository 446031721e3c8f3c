import { Folder } from '#testing';
import { cycleProject, STATE, TASKS, testFile } from '../testing/cycle-project';

const TWO = `## T-001: Add numbers

Acceptance criteria:

- [ ] It adds

## T-002: Double teh number

Depends on: T-001
`;

const testsOf = (module, holds) =>
  testFile(module, {
    [`sums/T-1/AC-1 ${module}`]: holds,
    'fuzz: any number': 'it(0, 0) === 0',
    'property: is pure': 'it(2, 2) === it(2, 2)',
  });

test('two tasks go through a whole cycle, with one stage failing and then fixed', () => {
  // Stage 1 judges it, though no task touches it at first.
  const folder = cycleProject(
    TWO,
    {},
    {
      Dockerfile: 'FROM node:20.1\nUSER root\nCMD ["node", "add.js"]\n',
      // In a project that is no service, root blocks only on request.
      '.gates/config.yaml': { rules: { 'readiness/container-runs-as-root': 'high' } },
    },
  );
  const cycle = (...args) => {
    const { status, stdout } = folder.gates('cycle', ...args, '--json');
    return { exit: status, ...JSON.parse(stdout) };
  };
  expect(folder.gates('cycle', 'start', TASKS, '--commit', 'per_task').stdout).toContain(
    'Write a test that fails',
  );

  folder.write({
    'add.js': 'module.exports = () => 0;\n',
    'add.test.js': testsOf('add', 'it(1, 2) === 3'),
  });
  expect(cycle('next')).toMatchObject({
    exit: 0,
    ran: [{ gate: 0, step: 'red', outcome: 'passed' }],
  });
  folder.write({
    'add.js': 'module.exports = (a, b) => a + b;\n',
  });
  const blocked = folder.gates('cycle', 'resume');
  expect(blocked.status).toBe(1);
  expect(blocked.stdout).toContain('Now at T-001 · stage 1, containers (1 of 3 rounds failed)');
  expect(blocked.stdout).toMatch(/Dockerfile:2 .*readiness\/container-runs-as-root/);

  folder.write({ Dockerfile: 'FROM node:20.1\nUSER node\nCMD ["node", "add.js"]\n' });
  const fixed = cycle('resume');
  expect(fixed.status).toBe('awaiting_approval');
  expect(fixed.ran.map(({ gate }) => gate)).toEqual([0, 0, 3, 1, 2, 4, 5, 6, 7, 8]);
  expect(cycle('approve')).toMatchObject({
    exit: 0,
    current: { task: { id: 'T-002' }, step: 'red' },
  });

  folder.write({
    'double.js': 'module.exports = () => 0;\n',
    'double.test.js': testsOf('double', 'it(2) === 4'),
  });
  cycle('next');
  folder.write({
    'double.js': 'module.exports = (a) => a * 2;\n',
    'double.integration.test.js': testFile('double', { 'doubles in full': 'it(21) === 42' }),
  });
  cycle('resume');
  cycle('approve');
  const { exit, status, ran, written } = cycle('resume');
  expect([exit, status]).toEqual([0, 'completed']);
  expect(ran[0]).toMatchObject({ gate: 6, step: 'integration', outcome: 'passed' });

  expect(folder.git('log', '--format=%s').split('\n')).toEqual([
    'feat(T-002): Double teh number',
    'feat(T-001): Add numbers',
    'change',
  ]);
  expect(folder.read(written[0])).toContain('Double teh number');
  expect(folder.report('check', written[0], '--gate', 'doc-review')).toMatchObject({
    verdict: 'MERGE_READY',
    findings: [],
  });
  const { version, tasks } = JSON.parse(folder.read(STATE));
  expect(version).toBe('1.1.0');
  expect(tasks[0].subtasks[0].gate_progress).toMatchObject({
    implementation: {
      tdd_red: { test_file: 'add.test.js', failure_output: expect.stringContaining('AC-1 add') },
      delivery_verified: true,
    },
    unit_testing: { coverage_actual: 100, coverage_threshold: 85 },
    validation: { result: 'approved' },
  });
});

test('the implementer cannot approve, and is told so in JSON', () => {
  const folder = new Folder();
  folder.env.NX_GATES_CYCLE = folder.root;
  const { status, stdout } = folder.gates('cycle', 'approve', '--json');
  expect([status, JSON.parse(stdout).error.cause]).toEqual([
    2,
    expect.stringContaining('or approve it'),
  ]);
});
