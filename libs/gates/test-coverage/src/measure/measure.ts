import {
  compareText,
  GatesError,
  groupBy,
  isGoFile,
  isSourceFile,
  listSome,
  parentOf,
  percentOf,
  readText,
  type CoverageSummary,
  type FileGap,
  type LineRange,
} from '#core';
import { isBuiltOnlyForTests, isLeftOutByFolder, looksGenerated } from '#languages';
import { mergeCoverage, tallyOf, type FileCoverage } from '#readers/test-reports';
import type { TestSetup } from '../options';
import type { TestRun } from '../run/test-run';
import { languageOf, sourcesOf } from '../sources';
import { statementsOf } from './statements';

export interface MeasuredFile extends FileCoverage {
  text: string;
  unloaded: boolean;
}

const IGNORED_BY_COMMENT = /^[ \t]*\/[*/]\s*(istanbul|[cv]8) ignore file\b/m;
const IGNORES_SOME = /\b(istanbul|[cv]8|node:coverage) (ignore|disable)\b/;
const FOR_SOME_SYSTEMS =
  /_(aix|android|darwin|[a-z]+bsd|illumos|ios|js|linux|plan9|solaris|wasip1|wasm|windows|386|amd64|arm|arm64|s390x|ppc64le|riscv64)\.go$/;

/** The coverage of each source file. One that no report lists counts as uncovered. */
export async function measure(
  facts: TestSetup,
  run: TestRun,
  notes: string[],
): Promise<MeasuredFile[]> {
  const reported = groupBy(run.coverage ?? [], ({ path }) => path);
  const testedPackages = new Set([...reported.keys()].filter(isGoFile).map(parentOf));
  const wasRun = (file: string): boolean =>
    reported.get(file)?.some(({ regions }) => regions.some(({ covered }) => covered)) ?? false;

  const { required, optional } = sourcesOf(facts);
  const measured: MeasuredFile[] = [];
  const ignored: string[] = [];
  for (const path of [...required, ...optional.filter(wasRun)]) {
    if (run.unmeasured.has(languageOf(path)) || facts.workspace.snapshot.isOpaque(path)) continue;
    const text = await readText(facts.workspace.snapshot, path);
    if (looksGenerated(text) || (isGoFile(path) && isBuiltOnlyForTests(text))) continue;
    const listed = reported.get(path);
    const regions = listed?.flatMap((entry) => entry.regions) ?? [];
    const length = text.split('\n').length;
    // In Go, a `//line` comment can rename any line.
    if (!isGoFile(path) && regions.some(({ line }) => line > length))
      throw new GatesError(
        `The coverage report has lines that ${path} lacks.`,
        'Make the command measure the code as it is now.',
      );
    // An entry with nothing in it tells no more than a missing one.
    const parts = regions.length > 0 || IGNORES_SOME.test(text) ? listed : undefined;
    // Go lists every file that it built for a package, so one that it left out is for another system.
    const isNotBuilt =
      isGoFile(path) &&
      (testedPackages.has(parentOf(path)) ||
        FOR_SOME_SYSTEMS.test(path) ||
        /^\/\/go:build /m.test(text));
    if (parts) measured.push({ ...mergeCoverage(path, parts), text, unloaded: false });
    else if (IGNORED_BY_COMMENT.test(text)) ignored.push(path);
    else if (!isNotBuilt)
      measured.push({
        path,
        unit: 'statements',
        regions: await statementsOf(path, text),
        text,
        unloaded: true,
      });
  }
  if (ignored.length > 0) notes.push(`Left out by an "ignore file" comment: ${listSome(ignored)}.`);
  const { root, files } = facts.project;
  const aside = files.filter(
    (file) =>
      isSourceFile(file) &&
      isLeftOutByFolder(root, file) &&
      !measured.some(({ path }) => path === file),
  );
  if (aside.length > 0) notes.push(`Not counted as source, by their folder: ${listSome(aside)}.`);
  return measured;
}

export function summarise(files: readonly MeasuredFile[], threshold: number): CoverageSummary {
  const share = tallyOf(files.flatMap(({ regions }) => regions));
  const branches = tallyOf(files.flatMap((file) => file.branches ?? []));
  const missing = ({ covered, total }: FileGap): number => total - covered;
  const gaps = files
    .map(({ path, regions, unloaded }): FileGap => ({
      file: path,
      ...tallyOf(regions),
      uncovered: toRanges(
        regions
          .filter(({ covered, weight }) => !covered && weight > 0)
          .map(({ line, endLine }) => [line, endLine]),
      ),
      ...(unloaded && { unloaded }),
    }))
    .filter((gap) => missing(gap) > 0)
    .sort((a, b) => missing(b) - missing(a) || compareText(a.file, b.file));
  return {
    unit: files.some(({ unit }) => unit === 'lines') ? 'lines' : 'statements',
    ...share,
    percent: percentOf(share),
    threshold,
    ...(branches.total > 0 && { branches }),
    gaps,
  };
}

/** Joins the ranges that overlap or touch. */
export function toRanges(spans: readonly LineRange[]): LineRange[] {
  const ranges: LineRange[] = [];
  for (const [first, last] of spans.toSorted(([a], [b]) => a - b)) {
    const previous = ranges.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else ranges.push([first, last]);
  }
  return ranges;
}
