import { parentOf, relativePath, unique } from '#core';
import type { TestKind } from '#engine/config';
import { findGoModule, readPackageJson } from '#readers/build-files';
import { lineageOf, type TestCase } from '#readers/test-cases';
import {
  nodeTests,
  ownGoFlags,
  ownRunner,
  SCRATCH,
  toolStep,
  type ProjectFacts,
  type Step,
  type TestStep,
} from '#toolchain';
import { buildTagsOf, fileOf, testFilesAmong } from './find-tests';

export type RunKind = TestKind | 'unit';

const REPORT_FLAGS: Record<TestStep['runner'], string[]> = {
  node: [
    '--test-reporter=spec',
    '--test-reporter-destination=stdout',
    '--test-reporter=junit',
    `--test-reporter-destination=${SCRATCH}/junit.xml`,
  ],
  jest: [
    '--coverage=false',
    '--json',
    '--testLocationInResults',
    `--outputFile=${SCRATCH}/tests.json`,
  ],
  vitest: [
    '--no-cache',
    '--includeTaskLocation',
    '--reporter=default',
    '--reporter=json',
    `--outputFile.json=${SCRATCH}/tests.json`,
  ],
};

/** What runs these tests of one project and writes their results, or why nothing can. */
export async function planTests(
  facts: ProjectFacts,
  tests: readonly TestCase[],
  kind: RunKind,
): Promise<Step[] | string> {
  const inGo = tests.filter(({ style }) => style === 'go');
  const scripts = unique(tests.filter(({ style }) => style !== 'go').map(fileOf));
  const steps = scripts.length > 0 ? await scriptSteps(facts, scripts) : [];
  if (typeof steps === 'string') return steps;
  // A suite's methods run below a test of another name.
  const roots = inGo.flatMap((test) => lineageOf(test).slice(0, 1));
  const names = roots.some(({ node }) => node.type !== '')
    ? '.*'
    : unique(roots.map(({ name }) => name)).join('|');
  const flags = ['test', '-json', '-count=1', `-run=^(${names})$`];
  const short = kind === 'unit' ? ownGoFlags(facts).filter((flag) => flag.endsWith('short')) : [];
  const go = goSteps(facts, inGo, [...flags, ...short]);
  return [...go.map((step) => ({ ...step, outputTo: 'tests.json' })), ...steps];
}

/** A go command on the packages of these tests, with the build tags that they need. */
export function goSteps(facts: ProjectFacts, tests: readonly TestCase[], args: string[]): Step[] {
  const own = ownGoFlags(facts).flatMap(
    (flag) => /^--?tags=(.*)/.exec(flag)?.[1]?.split(/[, ]/) ?? [],
  );
  const tags = unique([...own, ...tests.flatMap(buildTagsOf)]);
  const folders = unique(tests.map((test) => parentOf(fileOf(test))));
  const moduleOf = (folder: string): string =>
    findGoModule(facts.workspace.snapshot, folder) ?? '.';
  return unique(folders.map(moduleOf)).map((module) => {
    const packages = folders
      .filter((folder) => moduleOf(folder) === module)
      .map((folder) => `./${relativePath(module, folder)}`);
    return toolStep(['go', ...args, `-tags=${tags.join(',')}`, ...packages], module);
  });
}

async function scriptSteps(facts: ProjectFacts, wanted: string[]): Promise<Step[] | string> {
  const { workspace, project } = facts;
  const own = await ownRunner(
    facts,
    async (folder) => (await readPackageJson(workspace.snapshot, folder))?.scripts ?? {},
  );
  const others = new Set(testFilesAmong(workspace, project.files));
  for (const file of wanted) others.delete(file);
  const files = project.files.filter((file) => !others.has(file));
  const steps = own ? [own] : await nodeTests({ ...facts, project: { ...project, files } });
  if (typeof steps === 'string') return steps;
  return steps.map((step) => ({
    ...step,
    command: [...step.command, ...REPORT_FLAGS[step.runner]],
  }));
}
