import { GatesError, type Finding, type Report, type Snapshot, type TextEdit } from '#core';
import type { Draft } from './draft';

/** Runs the gates on a view of the workspace. */
export type Check = (snapshot: Snapshot) => Promise<Report>;

export interface FixOutcome {
  fixed: Finding[];
  /** Those that the user passed over. */
  skipped?: Finding[];
  /** Why some files were left as they are. */
  refusals: GatesError[];
  /** The gates' verdict on the draft. */
  report: Report;
}

/** One fix can uncover or crowd out another, but fixes that never settle are at odds. */
const MOST_ROUNDS = 10;

export function findingsOf(report: Report): Finding[] {
  return report.results.flatMap(({ findings }) => findings);
}

/** Applies every fix to the draft and checks again, until nothing is left that has one. */
export async function fixAll(draft: Draft, check: Check): Promise<FixOutcome> {
  const fixed: Finding[] = [];
  const refusals = new Map<string, GatesError>();
  for (let round = 0; ; round++) {
    const report = await check(draft.snapshot());
    const fixable = findingsOf(report).filter(({ fix, file }) => fix && !refusals.has(file));
    const [first] = fixable;
    if (!first) return { fixed, refusals: [...refusals.values()], report };
    if (round === MOST_ROUNDS) {
      throw new GatesError(
        `The fixes for ${first.rule} in ${first.file} do not settle, so nothing was changed.`,
        'Mend that finding by hand, and run the command again.',
      );
    }

    for (const [file, { findings, edits }] of compatibleFixes(fixable)) {
      try {
        await draft.edit(file, edits);
        for (const finding of findings) fixed.push(finding);
      } catch (error) {
        if (!(error instanceof GatesError)) throw error;
        refusals.set(file, error);
      }
    }
  }
}

interface Batch {
  findings: Finding[];
  edits: TextEdit[];
  /** Every offset that an edit covers or borders on. */
  taken: Set<number>;
}

/** For each file, the fixes that do not touch each other. The rest wait for the next round. */
function compatibleFixes(findings: readonly Finding[]): Map<string, Batch> {
  const batches = new Map<string, Batch>();
  for (const finding of findings) {
    const batch = batches.get(finding.file) ?? { findings: [], edits: [], taken: new Set() };
    batches.set(finding.file, batch);
    const edits = finding.fix?.edits ?? [];
    const offsets = edits.flatMap(({ start, end }) =>
      Array.from({ length: end - start + 1 }, (_, step) => start + step),
    );
    if (offsets.some((offset) => batch.taken.has(offset))) continue;
    for (const offset of offsets) batch.taken.add(offset);
    for (const edit of edits) batch.edits.push(edit);
    batch.findings.push(finding);
  }
  return batches;
}
