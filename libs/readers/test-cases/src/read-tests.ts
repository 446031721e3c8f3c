import { GatesError, readText, type Snapshot } from '#core';
import { Code } from '#analysis';
import { parseFiles, type CodeFile, type ModuleResolver } from '#languages';
import { goTests } from './go-tests';
import { scriptTests } from './script-tests';
import type { TestFile } from './test-case';

/** Whether a runner may take the file as a test. `file` is relative to its project. */
export function isTestFile(file: string): boolean {
  if (file.endsWith('_test.go')) return !/(^|\/)((vendor|testdata)\/|[._])/.test(file);
  return /[.-](test|spec)\.[cm]?[jt]sx?$|(^|\/)(__tests__|tests?)\/.*\.[cm]?[jt]sx?$/.test(file);
}

/** They match at least what `isTestFile` does. */
export const TEST_FILE_GLOBS = [
  '**/*_test.go',
  '**/*test.*',
  '**/*spec.*',
  '**/{__tests__,test,tests}/**/*',
];

const READERS = { go: goTests, typescript: scriptTests };

export function testsIn(code: Code, file: CodeFile): TestFile {
  return { file, cases: READERS[file.language](code, file) };
}

/** Parses files of a snapshot. One that is not text, or nests too deeply, goes to `unreadable`. */
export async function readCode(
  snapshot: Snapshot,
  paths: readonly string[],
  unreadable: (error: GatesError) => void,
  resolve?: ModuleResolver,
): Promise<Code> {
  const files: CodeFile[] = [];
  for (const path of paths) {
    try {
      files.push(...(await parseFiles([{ path, text: await readText(snapshot, path) }])));
    } catch (error) {
      if (!(error instanceof GatesError)) throw error;
      unreadable(error);
    }
  }
  return Code.of(files, resolve);
}
