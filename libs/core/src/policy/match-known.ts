import type { Finding } from '../finding';
import { compareText } from '../paths';
import { groupBy, unique } from '../records';
import type { Snapshot } from '../snapshot/snapshot';
import type { KnownFindings } from './known-findings';
import { claimMoved } from './moved-findings';
import { readLineHashes } from './outline';
import { Renames } from './renames';
import { UnclaimedEntries } from './unclaimed-entries';

export interface MatchContext {
  /** Where the findings were made. */
  snapshot: Snapshot;
  isGone: (file: string) => boolean;
  /** Set where only some files were judged: the others, and a way to judge some of those too. */
  outOfScope?: { files(): string[]; judge(files: string[]): Promise<Finding[]> };
}

/**
 * The findings that the known ones account for: no graver, in the same statement, and in the same
 * file or in what it was renamed to. `claimMoved` has the exceptions.
 */
export async function matchKnown(
  findings: readonly Finding[],
  known: KnownFindings,
  context: MatchContext,
): Promise<Set<Finding>> {
  const unclaimed = new UnclaimedEntries(known.entries);
  const strays = claimInPlace(findings, unclaimed);
  const unplaced = await claimAfterRenames(strays, unclaimed, known, context);
  const fresh = new Set(await claimMoved(unplaced, unclaimed, known, context.snapshot));
  return new Set(findings.filter((finding) => !fresh.has(finding)));
}

const byFile = (findings: readonly Finding[]): Map<string, Finding[]> =>
  groupBy(findings, ({ file }) => file);

function claimInPlace(findings: readonly Finding[], unclaimed: UnclaimedEntries): Finding[] {
  return [...byFile(findings)].flatMap(([file, own]) => unclaimed.claim(own, file));
}

/** Returns the findings that no gone file accounts for. */
async function claimAfterRenames(
  strays: readonly Finding[],
  unclaimed: UnclaimedEntries,
  known: KnownFindings,
  { snapshot, isGone, outOfScope }: MatchContext,
): Promise<readonly Finding[]> {
  const goneWith = (findings: readonly Finding[]): string[] =>
    unique(
      unique(findings.map(({ fingerprint }) => fingerprint)).flatMap((fingerprint) => [
        ...unclaimed.filesWith(fingerprint),
      ]),
    ).filter(isGone);
  const wanted = goneWith(strays);
  if (wanted.length === 0) return strays;
  const renames = new Renames(known, isGone);

  async function inherit(findings: readonly Finding[]): Promise<Finding[]> {
    const left = byFile(findings);
    const claim = (file: string, gone: string): void => {
      left.set(file, unclaimed.claim(left.get(file) ?? [], gone));
    };
    const files = [...(await readLineHashes(snapshot, [...left.keys()]))];
    // A moved folder is paired first, without comparing each of its files with every other.
    for (const [file, lines] of files)
      for (const gone of renames.movedFrom(file, lines))
        if (left.get(file)?.length) claim(file, gone);
    const pairs = files.flatMap(([file, lines]) =>
      goneWith(left.get(file) ?? [])
        .map((gone) => ({ file, gone, evidence: renames.evidence(gone, file, lines) }))
        .filter(({ evidence }) => evidence > 0),
    );
    pairs.sort((a, b) => b.evidence - a.evidence || compareText(a.gone, b.gone));
    for (const { file, gone } of pairs) claim(file, gone);
    return [...left.values()].flat();
  }

  // The renamed file may be out of scope. It claims its entries first, so that a copy cannot.
  if (outOfScope) {
    const rivals = [...(await readLineHashes(snapshot, outOfScope.files()))]
      .filter(([file, lines]) => wanted.some((gone) => renames.evidence(gone, file, lines) > 0))
      .map(([file]) => file);
    if (rivals.length > 0) await inherit(claimInPlace(await outOfScope.judge(rivals), unclaimed));
  }
  return inherit(strays);
}
