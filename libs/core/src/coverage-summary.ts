// The `details.coverage` of test-coverage, which the reports show and the baseline draws on.

export interface Share {
  covered: number;
  total: number;
}

export type LineRange = [first: number, last: number];

export interface FileGap extends Share {
  file: string;
  uncovered: LineRange[];
  /** Set for a file that no report lists, whose statements were counted from its syntax. */
  unloaded?: boolean;
}

export interface CoverageSummary extends Share {
  unit: 'statements' | 'lines';
  /** Cut to two decimals, never rounded up. */
  percent: number;
  threshold: number;
  /** What the baseline recorded. */
  floor?: Share;
  branches?: Share;
  changedLines?: Share & { base: string };
  /** The files with uncovered code, from the one with the most. */
  gaps: FileGap[];
}

/** With nothing to cover, nothing is missing. */
export function percentOf({ covered, total }: Share): number {
  return total === 0 ? 100 : Math.floor((covered * 10_000) / total) / 100;
}

export function meetsThreshold({ covered, total }: Share, threshold: number): boolean {
  // In whole numbers, so that exactly 85% is not lost to floating point.
  return covered * 1e6 >= Math.round(threshold * 1e4) * total;
}

export function formatShare(share: Share): string {
  return `${percentOf(share)}% (${share.covered}/${share.total})`;
}

export function formatRanges(ranges: readonly LineRange[]): string[] {
  return ranges.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
}
