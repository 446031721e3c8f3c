import { count, listSome, sha256, unique } from '#core';
import { titleOf, type TestCase } from '#readers/test-cases';
import type { Condition, SeenTest } from '../state/state';
import { evidenceOf, ownerName, recordOf, sibling } from '../state/steps';
import { fileOf, findTests, isDeferred } from '../tests/find-tests';
import { NOT_BUILT, runTests, type TestRun } from '../tests/run-tests';
import {
  absent,
  failed,
  notApplicable,
  passed,
  presentPaths,
  printed,
  type Verdict,
  type Work,
} from './work';

const RED = 'failing test';
const GREEN = 'passing test';

/** A test of this subtask must run, and fail. */
export async function judgeRed(work: Work): Promise<Verdict> {
  const changed = presentPaths(await work.since('subtask'));
  const tests = await unitTestsIn(work, changed);
  if (tests.length === 0) {
    const detail = `Write a unit test that fails. ${ownerName(work.step)} has not added or edited one yet.`;
    return { conditions: [absent(RED, detail)], asks: true };
  }

  const run = await runTests(work, tests, 'unit');
  const output = await printed(work, run.output);
  if (run.trouble !== undefined) {
    const hint = ' That is not a failing test: add a stub, so that the test runs and then fails.';
    const condition = failed(RED, run.trouble + (run.trouble === NOT_BUILT ? hint : ''));
    return { conditions: [{ ...condition, output }] };
  }
  const failing = having(run, 'failed');
  if (failing.length === 0) {
    if (run.cannotRun !== undefined) return { conditions: [absent(RED, run.cannotRun)] };
    const files = listSome(unique(tests.map(fileOf)));
    const detail =
      having(run, 'passed').length > 0
        ? `No test in ${files} fails. If its code is written already, take that out once, to see the test fail.`
        : `No test in ${files} ran.`;
    return { conditions: [absent(RED, detail)] };
  }
  const seen = failing.map(toSeen);
  return {
    conditions: [passed(RED, `Seen failing: ${titlesOf(failing)}.`)],
    facts: { tests: seen, test_file: seen[0]?.file, failure_output: output.join('\n') },
  };
}

/** That same test must then pass, with the others of its files. */
export async function judgeGreen(work: Work): Promise<Verdict> {
  const red = sibling(work.step, 'red');
  const { tests: written, test_file: claimed } = recordOf(red);
  const seen = evidenceOf(red)?.outcome === 'passed' && Array.isArray(written) ? written : [];
  const files = [...presentPaths(await work.since('subtask')), ...seen.map(({ file }) => file)];
  const tests = await unitTestsIn(
    work,
    unique([...files, ...(typeof claimed === 'string' ? [claimed] : [])]),
  );
  const isFirstPass = !recordOf(work.step).seen_passing;
  const same = tests.filter((test) => seen.some(({ digest }) => digest === toSeen(test).digest));
  if (isFirstPass && seen.length > 0 && same.length === 0) {
    const detail = 'Each test that was seen failing has since been edited, skipped or removed.';
    return { conditions: [failed(RED, detail)], reopensRed: true };
  }
  if (tests.length === 0) {
    const excuse = recordOf(red).not_applicable;
    const detail = `No unit test is among the files that ${ownerName(work.step)} has changed.`;
    const condition = excuse ? notApplicable(GREEN, excuse) : absent(GREEN, detail);
    return { conditions: [condition], asks: true };
  }
  const isUnedited =
    isFirstPass && same.length > 0 && (await work.content.isSame(evidenceOf(red)?.tree, work.tree));
  if (isUnedited && !evidenceOf(work.step))
    return {
      conditions: [failed(GREEN, `Write the code that makes ${titlesOf(same)} pass.`)],
      asks: true,
    };

  const run = await runTests(work, tests, 'unit');
  const unrun = same.filter((test) =>
    ['skipped', 'not-run'].includes(run.statuses.get(test) ?? ''),
  );
  const condition =
    (await failureIn(work, GREEN, run)) ??
    (unrun.length > 0 || having(run, 'passed').length === 0
      ? failed(GREEN, `Skipped, or never run: ${titlesOf(unrun.length > 0 ? unrun : tests)}.`)
      : passed(
          GREEN,
          `${count(having(run, 'passed').length, 'test')} passed${same.length > 0 ? `, with ${titlesOf(same)}` : ''}.`,
        ));
  if (isUnedited && condition.outcome === 'passed') {
    const detail = `${titlesOf(same)} failed and then passed with no edit between, which proves nothing about the code.`;
    return { conditions: [failed(RED, detail)], reopensRed: true };
  }
  const facts = { seen_passing: true, test_pass_output: condition.detail };
  return { conditions: [condition], ...(condition.outcome === 'passed' && { facts }) };
}

/** The failed condition of a run in which something went wrong. */
export async function failureIn(
  work: Work,
  name: string,
  run: TestRun,
): Promise<Condition | undefined> {
  const failing = having(run, 'failed');
  if (run.trouble === undefined && failing.length === 0)
    return run.cannotRun === undefined ? undefined : absent(name, run.cannotRun);
  const condition = failed(name, run.trouble ?? `Failing: ${titlesOf(failing)}.`);
  return { ...condition, output: await printed(work, run.output) };
}

export function having({ statuses }: TestRun, wanted: 'passed' | 'failed'): TestCase[] {
  return [...statuses].filter(([, status]) => status === wanted).map(([test]) => test);
}

export const titlesOf = (tests: readonly TestCase[]): string =>
  listSome(unique(tests.map((test) => `"${titleOf(test)}"`)));

async function unitTestsIn({ workspace }: Work, files: readonly string[]): Promise<TestCase[]> {
  return (await findTests(workspace, files)).filter((test) => !isDeferred(test));
}

function toSeen(test: TestCase): SeenTest {
  // A formatter, or a comment that claims a criterion, does not make it another test.
  const { node, style, table = node } = test;
  const text = (style === 'go' ? table : node).text
    .replace(/(^|\s)\/\/ .*/g, '')
    .replace(/[\s'"`,;()]/g, '');
  return { file: fileOf(test), title: titleOf(test), digest: sha256(text).slice(0, 16) };
}
