import { asRecord, count, listSome, projectRootOf, unique } from '#core';
import type { TestKind } from '#engine/config';
import type { TestCase } from '#readers/test-cases';
import type { Condition } from '../state/state';
import { evidenceOf, recordedSteps } from '../state/steps';
import { fileOf, findTests, isOfKind } from '../tests/find-tests';
import { findOutsideSystem } from '../tests/outside-systems';
import { compileGoTests, runTests, type TestRun } from '../tests/run-tests';
import { functionsIn, testsAbout } from '../tests/tests-about';
import { failureIn, having, titlesOf } from './red-green';
import {
  absent,
  failed,
  isShipped,
  notApplicable,
  passed,
  presentPaths,
  printed,
  touchedProjects,
  type Verdict,
  type Work,
} from './work';

type Deferred = 'integration' | 'chaos';

const FEWEST_SEEDS = 5;
const NO_CODE = 'The task changed no Go, TypeScript or JavaScript that ships.';
const HOW_TO_NAME: Record<TestKind, [go: string, script: string]> = {
  fuzz: [
    `a FuzzX function with ${FEWEST_SEEDS} seeds`,
    'a test in a *.fuzz.test.* file, or titled "fuzz: …"',
  ],
  property: [
    'a TestProperty_X function, or one that calls quick.Check',
    'a test that calls fc.assert, is in a *.property.test.* file, or is titled "property: …"',
  ],
  integration: [
    'a test under "//go:build integration", or a TestIntegration_X function',
    'a test in a *.integration.test.* file',
  ],
  chaos: [
    'a test under "//go:build chaos", or a TestChaos_X function',
    'a test in a *.chaos.test.* file',
  ],
};

/** Stages 4 and 5: such a test is about the task's code, and it passes. */
export async function judgeGenerative(work: Work, kind: 'fuzz' | 'property'): Promise<Verdict> {
  const change = await work.since('task');
  const code = presentPaths(change).filter((file) => isShipped(work.workspace, file));
  const all = await testsOf(work, kind, await filesOfTouchedProjects(work, 'task'));
  const functions = await functionsIn(work.workspace, code);
  const tests = await testsAbout(change, functions, all);
  if (tests.length === 0 && code.length > 0 && functions.size === 0)
    return {
      conditions: [notApplicable(`${kind} tests`, 'The changed code declares no function.')],
    };
  if (tests.length === 0) return without(work, kind, code, `for ${listSome(code)}`);

  const run = await runTests(work, tests, kind);
  const seeds = run.results.filter(
    ({ names, status }) => status === 'passed' && names.length > 1 && names[0]?.startsWith('Fuzz'),
  );
  const targets = tests.filter(({ style, parent }) => kind === 'fuzz' && style === 'go' && !parent);
  const isThin = ({ name }: TestCase): boolean =>
    seeds.filter(({ names }) => names[0] === name).length < FEWEST_SEEDS;
  const condition = await conditionOfRun(work, kind, run);
  // One is enough, as the older ones are not this task's to mend.
  if (condition.outcome === 'passed' && targets.length > 0 && targets.every(isThin)) {
    const detail = `${titlesOf(targets)} ran fewer than ${FEWEST_SEEDS} seeds. Add more with f.Add.`;
    return { conditions: [failed(condition.name, detail)] };
  }
  const facts =
    kind === 'fuzz'
      ? { corpus_entries: seeds.length }
      : { properties_tested: having(run, 'passed').length };
  return { conditions: [condition], facts };
}

/** Stages 6 and 7, for each task: the tests are there, and those in Go compile. */
export async function judgeWritten(work: Work, kind: Deferred): Promise<Verdict> {
  const { workspace } = work;
  const changed = presentPaths(await work.since('task'));
  const tests = await testsOf(work, kind, await filesOfTouchedProjects(work, 'task'));
  if (tests.length === 0) {
    const code = changed.filter((file) => isShipped(workspace, file));
    const roots = code.map((file) => projectRootOf(workspace, file));
    const around = workspace.projects
      .flatMap(({ root, files }) => (roots.includes(root) ? files : []))
      .filter((file) => isShipped(workspace, file));
    const system = await findOutsideSystem(workspace, around, kind);
    if (system !== undefined || code.length === 0)
      return without(work, kind, code, `since ${system ?? ''}`);
    const what = kind === 'chaos' ? 'database, cache or queue' : 'database, cache, queue or server';
    return {
      conditions: [notApplicable(`${kind} tests`, `No changed project imports a known ${what}.`)],
    };
  }

  const inGo = tests.filter(({ style }) => style === 'go');
  const output = await compileGoTests(work, inGo);
  const test_files = unique(tests.map(fileOf));
  const condition =
    output === undefined
      ? passed(
          `${kind} tests`,
          `${count(tests.length, 'test')} in ${listSome(test_files)}, to be run at the cycle's end.`,
        )
      : {
          ...failed(`${kind} tests`, 'They do not pass "go vet".'),
          output: await printed(work, output),
        };
  return {
    conditions: [condition],
    facts: { test_files, ...(inGo.length > 0 && { compilation_passed: !output }) },
  };
}

/** Stages 6 and 7, at the cycle's end. */
export async function judgeDeferred(work: Work, kind: Deferred): Promise<Verdict> {
  const { state, host } = work;
  const name = `${kind} tests`;
  const tests = await testsOf(work, kind, await filesOfTouchedProjects(work, 'cycle'));
  if (tests.length === 0) {
    const wereThere = state.tasks
      .flatMap((task) => recordedSteps(state, task))
      .some((step) => step.name === `${kind}-written` && evidenceOf(step)?.outcome === 'passed');
    const reason = host.settings.notApplicable?.[kind];
    if (wereThere && reason === undefined)
      return { conditions: [absent(name, `The ${name} that an earlier task had are gone.`)] };
    return { conditions: [notApplicable(name, reason ?? 'No changed project has any.')] };
  }

  const run = await runTests(work, tests, kind);
  const condition = await conditionOfRun(work, kind, run);
  for (const task of state.tasks) {
    const record = asRecord(task.gate_progress?.[`${kind}_testing`]);
    if (record.write_mode)
      record.execute_mode = condition.outcome === 'passed' ? 'completed' : 'pending';
  }
  const facts = {
    tests_passed: having(run, 'passed').length,
    tests_failed: having(run, 'failed').length,
  };
  return { conditions: [condition], facts };
}

async function filesOfTouchedProjects(work: Work, from: 'task' | 'cycle'): Promise<string[]> {
  const roots = touchedProjects(work.workspace, await work.since(from));
  return work.workspace.projects.flatMap(({ root, files }) => (roots.includes(root) ? files : []));
}

async function testsOf(work: Work, kind: TestKind, files: string[]): Promise<TestCase[]> {
  if (work.host.settings.notApplicable?.[kind] !== undefined) return [];
  return (await findTests(work.workspace, unique(files))).filter((test) => isOfKind(test, kind));
}

function without({ host }: Work, kind: TestKind, code: string[], why: string): Verdict {
  const name = `${kind} tests`;
  const reason = host.settings.notApplicable?.[kind] ?? (code.length === 0 ? NO_CODE : undefined);
  if (reason !== undefined) return { conditions: [notApplicable(name, reason)] };
  const how = HOW_TO_NAME[kind][code.some((file) => file.endsWith('.go')) ? 0 : 1];
  return { conditions: [absent(name, `One is needed, ${why}. Write ${how}.`)], asks: true };
}

async function conditionOfRun(work: Work, kind: TestKind, run: TestRun): Promise<Condition> {
  const name = `${kind} tests`;
  const failure = await failureIn(work, name, run);
  if (failure) return failure;
  const passing = having(run, 'passed').length;
  const idle = run.statuses.size - passing;
  if (passing > 0)
    return passed(
      name,
      `${count(passing, 'test')} passed${idle > 0 ? `, and ${idle} did not run` : ''}.`,
    );
  const detail =
    `Skipped, or never run: ${titlesOf([...run.statuses.keys()])}. ` +
    `If they need a command of their own, set "cycle.testCommands.${kind}".`;
  return absent(name, detail);
}
