// A later release may report a known fault in another place, although the code is unchanged.
import { ignoreRefusal } from '../errors';
import type { Finding } from '../finding';
import { memoiseText } from '../records';
import { readTextIfPresent, type Snapshot } from '../snapshot/snapshot';
import { fingerprintOf } from './identity';
import type { KnownFindings } from './known-findings';
import type { UnclaimedEntries } from './unclaimed-entries';

/** Returns the findings that no entry from another place accounts for. */
export async function claimMoved(
  strays: readonly Finding[],
  unclaimed: UnclaimedEntries,
  { entries }: KnownFindings,
  snapshot: Snapshot,
): Promise<Finding[]> {
  const oldRules = new Set(entries.flatMap(({ gravity, rule }) => (gravity ? [] : rule)));
  const linesOf = memoiseText(async (file) =>
    ((await readTextIfPresent(snapshot, file).catch(ignoreRefusal)) ?? '').split('\n'),
  );

  /** An entry has only the hash of its line, so each line where it may have been is hashed. */
  async function claimNearby(finding: Finding): Promise<boolean> {
    for (const { file, line } of placesAround(finding)) {
      const text = (await linesOf(file))[line - 1];
      if (text && unclaimed.claimVersion1(fingerprintOf(finding.rule, text), file)) return true;
    }
    return false;
  }

  const left: Finding[] = [];
  for (const finding of strays) {
    const isKnown = isAboutProject(finding)
      ? claimInAnyFile(finding, unclaimed)
      : oldRules.has(finding.rule) && (await claimNearby(finding));
    if (!isKnown) left.push(finding);
  }
  return left;
}

function isAboutProject({ rule, fingerprint }: Finding): boolean {
  return fingerprint === fingerprintOf(rule, 'project');
}

/** A baseline is one project's, so it does not matter which file stood for the project. */
function claimInAnyFile(finding: Finding, unclaimed: UnclaimedEntries): boolean {
  const files = [...unclaimed.filesWith(finding.fingerprint)];
  return files.some((file) => unclaimed.claim([finding], file).length === 0);
}

/** Its own line, those that it cites, and the rest of its function, the nearest first. */
function placesAround(finding: Finding): { file: string; line: number }[] {
  const { file, line, related = [], flow = [], functionLines } = finding;
  if (!functionLines) return [];
  const [first, last] = functionLines;
  const lines = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  lines.sort((a, b) => Math.abs(a - line) - Math.abs(b - line));
  return [finding, ...flow, ...related, ...lines.map((each) => ({ file, line: each }))];
}
