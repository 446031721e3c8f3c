import { CONFIDENCES, SEVERITIES, type Finding, type Gravity } from '../finding';
import { gravityOf, type KnownFinding } from './known-findings';

const MILDEST_FIRST: Gravity[] = SEVERITIES.flatMap((severity) =>
  CONFIDENCES.map((confidence) => ({ severity, confidence })),
).reverse();

const rankOf = ({ severity, confidence }: Gravity): number =>
  SEVERITIES.indexOf(severity) * CONFIDENCES.length + CONFIDENCES.indexOf(confidence);

function covers(known: Gravity, found: Gravity): boolean {
  return (
    SEVERITIES.indexOf(known.severity) <= SEVERITIES.indexOf(found.severity) &&
    CONFIDENCES.indexOf(known.confidence) <= CONFIDENCES.indexOf(found.confidence)
  );
}

const ANY_STATE = '';
const stateOf = (gravity: Gravity | undefined, statementHash = ''): string =>
  gravity ? `${rankOf(gravity)} ${statementHash}` : ANY_STATE;

/** Each entry accounts for one finding, so a second copy of a fault is new. */
export class UnclaimedEntries {
  /** How many are left, by fingerprint, file and state. */
  private readonly left = new Map<string, Map<string, Map<string, number>>>();

  constructor(entries: readonly KnownFinding[]) {
    for (const { fingerprint, file, gravity, statementHash } of entries) {
      const files = this.left.get(fingerprint) ?? new Map<string, Map<string, number>>();
      const states = files.get(file) ?? new Map<string, number>();
      const state = stateOf(gravity, statementHash);
      states.set(state, (states.get(state) ?? 0) + 1);
      this.left.set(fingerprint, files.set(file, states));
    }
  }

  filesWith(fingerprint: string): Iterable<string> {
    return this.left.get(fingerprint)?.keys() ?? [];
  }

  /** Uses up the entries of `file` that account for these findings, and returns the other findings. */
  claim(findings: readonly Finding[], file: string): Finding[] {
    const rank = (finding: Finding): number => rankOf(gravityOf(finding));
    const unmatched = findings
      .toSorted((a, b) => rank(a) - rank(b))
      .filter((finding) => !this.takeCovering(finding, file));
    // A version 1 entry may be for any of them. Taking the mildest leaves a new, graver one in sight.
    return unmatched
      .sort((a, b) => rank(b) - rank(a))
      .filter(({ fingerprint }) => !this.take(fingerprint, file, ANY_STATE));
  }

  claimVersion1(fingerprint: string, file: string): boolean {
    return this.take(fingerprint, file, ANY_STATE);
  }

  private takeCovering(finding: Finding, file: string): boolean {
    const { fingerprint, statementHash } = finding;
    const found = gravityOf(finding);
    return MILDEST_FIRST.some(
      (known) =>
        covers(known, found) && this.take(fingerprint, file, stateOf(known, statementHash)),
    );
  }

  private take(fingerprint: string, file: string, state: string): boolean {
    const files = this.left.get(fingerprint);
    const states = files?.get(file);
    const amount = states?.get(state);
    if (!files || !states || amount === undefined) return false;
    if (amount > 1) states.set(state, amount - 1);
    else states.delete(state);
    if (states.size === 0) files.delete(file);
    return true;
  }
}
