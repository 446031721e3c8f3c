import { readText, relativePath } from '#core';
import type { ProjectFacts } from '../plan/project-facts';
import { findSetUp, JEST, VITEST } from './node-tools';
import { onFiles, toolStep, type DefaultPlan } from './stack';

const TEST_FILE = /[.](test|spec)\.[cm]?[jt]sx?$|(^|\/)(__tests__|tests?)\/.*\.[cm]?[jt]sx?$/;

export async function unit(facts: ProjectFacts): Promise<DefaultPlan> {
  const { workspace, project } = facts;
  const tests = project.files.filter((file) => TEST_FILE.test(relativePath(project.root, file)));
  if (tests.length === 0) return 'no test files';

  const texts = await Promise.all(tests.map((file) => readText(workspace.snapshot, file)));
  const importing = (pattern: RegExp): string[] =>
    tests.filter((_, index) => pattern.test(texts[index] ?? ''));
  const native = importing(/['"]node:test['"]/);
  if (native.some((file) => /\.[cm]?tsx?$/.test(file)))
    return 'its node:test files need a TypeScript loader: add a test script';
  if (native.length > 0) return [onFiles(['node', '--test'], project.root, native)];

  const browser = new Set(importing(/['"]@playwright\/test['"]/));
  const files = tests.filter((file) => !browser.has(file));
  if (files.length === 0) return 'no unit test files';

  const [vitest, jest] = [await findSetUp(facts, VITEST), await findSetUp(facts, JEST)];
  const useVitest =
    vitest !== undefined &&
    (jest === undefined || vitest.length > jest.length || importing(/['"]vitest['"]/).length > 0);
  const cwd = useVitest ? vitest : jest;
  if (cwd === undefined) return 'no test runner is configured';
  // A runner that is set up above the project may be meant for others, and know none of these files.
  if (
    cwd !== project.root &&
    facts.project.files.some((file) => /(^|\/)(cypress|playwright)\.config\./.test(file))
  ) {
    return 'no unit test runner is configured';
  }
  const command = useVitest ? ['vitest', 'run'] : ['jest', '--ci', '--watchAll=false'];
  // Both take their arguments as filters, and so still obey their own rules for what a test is.
  const filters = files.map((file) =>
    useVitest ? relativePath(cwd, file) : `${escapeRegExp(`/${relativePath(cwd, file)}`)}$`,
  );
  return [
    toolStep([...command, '--passWithNoTests'], cwd, {
      files: filters.map((filter) => filter.replace(/^-+/, '')),
      display: command.slice(0, 2).join(' '),
      checkedNothing: (output) =>
        /^No test(s| files) found/m.test(output)
          ? `${command[0] ?? ''} finds no tests here`
          : undefined,
    }),
  ];
}

function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}
