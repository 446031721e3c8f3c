import {
  isWithin,
  joinPath,
  parentOf,
  readText,
  relativePath,
  selfAndAncestors,
  unique,
} from '#core';
import { findGoModule } from '#readers/build-files';
import type { ProjectFacts } from '../plan/project-facts';
import { isGoFile } from '../source-files';
import { onFiles, toolStep, type DefaultPlan, type Stack } from './stack';

const LINT_CONFIGS = ['yml', 'yaml', 'toml', 'json'].map((extension) => `.golangci.${extension}`);
/** What the go command itself leaves out of `./...`. */
const NOT_BUILT = /(^|\/)((vendor|testdata)\/|[._])/;
const GENERATED = /^\/\/ Code generated .* DO NOT EDIT\.$/m;

function goFiles({ project }: ProjectFacts): string[] {
  return project.files.filter(
    (file) => isGoFile(file) && !NOT_BUILT.test(relativePath(project.root, file)),
  );
}

/** One step for each module in the project, over the packages that the project owns. */
function onPackages(facts: ProjectFacts, files: string[], command: string[]): DefaultPlan {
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

function listUnformatted(tool: string, files: string[], cwd: string): DefaultPlan {
  if (files.length === 0) return 'no Go files of its own';
  return [onFiles([tool, '-l'], cwd, files, { listsGoFiles: true })];
}

export const goStack: Stack = {
  owns: isGoFile,
  checks: {
    lint(facts) {
      const configured = selfAndAncestors(facts.project.root).some((directory) =>
        LINT_CONFIGS.some((name) => facts.workspace.snapshot.has(joinPath(directory, name))),
      );
      if (!configured) return 'no linter is configured';
      return onPackages(facts, goFiles(facts), [
        'golangci-lint',
        'run',
        '--allow-parallel-runners',
      ]);
    },

    typecheck: (facts) => onPackages(facts, goFiles(facts), ['go', 'vet']),

    // Generators order imports their own way, and nobody may edit their output.
    async imports(facts) {
      const handWritten = [];
      for (const file of goFiles(facts)) {
        if (!GENERATED.test(await readText(facts.workspace.snapshot, file))) handWritten.push(file);
      }
      return listUnformatted('goimports', handWritten, facts.project.root);
    },

    format: (facts) => listUnformatted('gofmt', goFiles(facts), facts.project.root),

    unit(facts) {
      const files = goFiles(facts);
      if (!files.some((file) => file.endsWith('_test.go'))) return 'no test files';
      return onPackages(facts, files, ['go', 'test']);
    },
  },
};
