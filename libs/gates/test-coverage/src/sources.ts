import picomatch from 'picomatch';
import {
  isGoFile,
  isSourceFile,
  memoise,
  relativePath,
  type PlanContext,
  type Project,
} from '#core';
import { roleInProject } from '#languages';
import { isTestFile } from '#readers/test-cases';
import { goFiles } from '#toolchain';
import type { CoverageOptions } from './options';

export type Language = 'go' | 'script';

export const languageOf = (file: string): Language => (isGoFile(file) ? 'go' : 'script');

/** Without the Go files that the go command never builds. */
const codeFiles = memoise((project: Project): string[] => [
  ...project.files.filter((file) => isSourceFile(file) && !isGoFile(file)),
  ...goFiles({ project }),
]);

/** The files that must be covered, and the scripts and examples that count only once a test runs them. */
export function sourcesOf({ project, options }: PlanContext<CoverageOptions>): {
  required: string[];
  optional: string[];
} {
  const isExcluded = picomatch(options.exclude, { dot: true });
  const tests = new Set(testFilesOf(project));
  const having = (role: string): string[] =>
    codeFiles(project).filter(
      (file) => roleInProject(project.root, file) === role && !tests.has(file) && !isExcluded(file),
    );
  return { required: having('production'), optional: having('tooling') };
}

export function testFilesOf(project: Project): string[] {
  return codeFiles(project).filter((file) => isTestFile(relativePath(project.root, file)));
}

/** Files that tests may draw their helpers from. */
export function supportFilesOf(project: Project): string[] {
  return codeFiles(project).filter((file) => roleInProject(project.root, file) === 'test');
}
