import { isGoFile, readText, unique, type PlanContext } from '#core';
import { createModuleResolver, isBuiltOnlyForTests, looksGenerated, type Node } from '#languages';
import { type Code } from '#analysis';
import { readCode, testsIn, type TestFile } from '#readers/test-cases';
import type { CoverageOptions } from './options';
import { sourcesOf, supportFilesOf, testFilesOf } from './sources';

export interface TestCode {
  /** The tests, and the helpers that they may use. */
  code: Code;
  files: TestFile[];
  /** The `go` statements of the project's source. */
  goroutines: readonly Node[];
}

export async function readTestCode(
  context: PlanContext<CoverageOptions>,
  notes: string[],
): Promise<TestCode> {
  const {
    workspace: { snapshot },
    project,
  } = context;
  const unreadable = ({ message }: Error): void => void notes.push(`Not read: ${message}`);
  const tests = new Set(testFilesOf(project));
  const paths = unique([...tests, ...supportFilesOf(project)]).filter(
    (file) => !snapshot.isOpaque(file),
  );
  const resolve = createModuleResolver({
    files: new Set(paths),
    goModules: new Map(),
    aliases: () => [],
  });
  const code = await readCode(snapshot, paths, unreadable, resolve);

  const concurrent: string[] = [];
  for (const file of sourcesOf(context).required.filter(isGoFile)) {
    const text = await readText(snapshot, file).catch(() => '');
    if (/\bgo\s+[\w(]/.test(text) && !looksGenerated(text) && !isBuiltOnlyForTests(text))
      concurrent.push(file);
  }
  return {
    code,
    files: code.files.filter(({ path }) => tests.has(path)).map((file) => testsIn(code, file)),
    goroutines: (await readCode(snapshot, concurrent, unreadable)).all('go'),
  };
}
