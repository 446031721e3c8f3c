import {
  isGoFile,
  isWithin,
  joinPath,
  parentOf,
  relativePath,
  selfAndAncestors,
  unique,
} from '#core';
import { findGoModule } from '#readers/build-files';
import type { ProjectFacts } from '../project-facts';
import { NO_TEST_FILES, toolStep, type Step } from '../step';

/** What the go command itself leaves out of `./...`. */
const NOT_BUILT = /(^|\/)((vendor|testdata)\/|[._])/;

export function goFiles({ project }: Pick<ProjectFacts, 'project'>): string[] {
  return project.files.filter(
    (file) => isGoFile(file) && !NOT_BUILT.test(relativePath(project.root, file)),
  );
}

/** One step for each module in the project, over the packages that the project owns. */
export function onPackages(facts: ProjectFacts, command: string[]): Step[] | string {
  const files = goFiles(facts);
  const { project, workspace } = facts;
  const moduleOf = (directory: string): string | undefined =>
    findGoModule(workspace.snapshot, directory);
  const own = new Set(project.files);
  const modules = unique(files.map(parentOf).map(moduleOf)).filter((root) => root !== undefined);
  if (modules.length === 0) return 'no go.mod';

  return modules.map((module) => {
    const cwd = isWithin(project.root, module) ? module : project.root;
    const inModule = (file: string): boolean => moduleOf(parentOf(file)) === module;
    const foreign = workspace.snapshot.files.filter(
      (file) =>
        isGoFile(file) &&
        isWithin(cwd, file) &&
        !own.has(file) &&
        inModule(file) &&
        !NOT_BUILT.test(relativePath(cwd, file)),
    );
    // A wildcard passes over packages that build tags leave empty, so use one wherever it is safe.
    const patterns = files.filter(inModule).map((file) => {
      const widest = selfAndAncestors(parentOf(file)).findLast(
        (above) => isWithin(cwd, above) && !foreign.some((other) => isWithin(above, other)),
      );
      const path = relativePath(
        cwd,
        widest === undefined ? parentOf(file) : joinPath(widest, '...'),
      );
      return path === '.' ? path : `./${path}`;
    });
    return toolStep([...command, ...unique(patterns)], cwd);
  });
}

/** The steps that run the project's Go tests, or the reason why there are none. */
export function goTests(facts: ProjectFacts, flags: readonly string[] = []): Step[] | string {
  if (!goFiles(facts).some((file) => file.endsWith('_test.go'))) return NO_TEST_FILES;
  return onPackages(facts, ['go', 'test', ...flags]);
}
