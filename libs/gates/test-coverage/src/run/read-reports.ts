import fs from 'node:fs';
import glob from 'fast-glob';
import { containedPath, joinPath, type Project } from '#core';
import { readReport } from '#readers/test-reports';
import type { Reported } from './test-run';

/** What coverage tools write beside their reports, for people. */
const FOR_PEOPLE = ['**/*.{html,css,js,png,svg}', '**/lcov-report/**', '**/node_modules/**'];

export function fillIn(pattern: string, { root, name }: Project): string {
  const filled = pattern
    .replaceAll('{workspaceRoot}', '.')
    .replaceAll('{projectRoot}', () => glob.escapePath(root))
    .replaceAll('{projectName}', () => glob.escapePath(name));
  return joinPath(filled);
}

export function findReports(root: string, patterns: readonly string[]): string[] {
  const options = { cwd: root, ignore: FOR_PEOPLE, followSymbolicLinks: false };
  // Before the search, which would otherwise list folders outside.
  for (const { base } of glob.generateTasks([...patterns], options)) containedPath(root, base);
  const entries = glob.sync([...patterns], { ...options, onlyFiles: false });
  return entries.filter((entry) => fs.statSync(containedPath(root, entry)).isFile()).sort();
}

export function readReports(
  into: Reported,
  folder: string,
  files: readonly string[],
  locate: (written: string) => string | undefined,
): void {
  for (const file of files) {
    const report = readReport(folder, file);
    if (report?.coverage) {
      const located = report.coverage.flatMap((entry) => {
        const found = [...(entry.alternatives ?? []), entry.path].map(locate).find(Boolean);
        return found === undefined ? [] : { ...entry, path: found };
      });
      into.coverage = [...(into.coverage ?? []), ...located];
    }
    if (report?.results) {
      const located = report.results.map(({ origin, ...result }) => ({
        ...result,
        origin: origin === undefined ? undefined : locate(origin),
      }));
      into.results = [...(into.results ?? []), ...located];
    }
    for (const { origin, output } of report?.suiteFailures ?? [])
      into.suiteFailures.push({ origin: locate(origin) ?? origin, output });
  }
}
