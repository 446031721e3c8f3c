import type { Finding } from '../finding';

/** A fault that was seen before, in a baseline or in an earlier commit. */
export interface KnownFinding {
  fingerprint: string;
  file: string;
}

/**
 * The findings that the known ones account for. Each accounts for one, so a second copy of a fault
 * is new. One may be claimed from another file only if its own is gone, which is a rename.
 */
export function matchKnown(
  findings: readonly Finding[],
  known: readonly KnownFinding[],
  exists: (file: string) => boolean,
): Set<Finding> {
  const unclaimed = new Map<string, number>();
  for (const { fingerprint, file } of known) {
    const key = exists(file) ? `${fingerprint} ${file}` : fingerprint;
    unclaimed.set(key, (unclaimed.get(key) ?? 0) + 1);
  }
  function claim(key: string): boolean {
    const left = unclaimed.get(key) ?? 0;
    unclaimed.set(key, left - 1);
    return left > 0;
  }
  return new Set(
    findings.filter(
      ({ fingerprint, file }) => claim(`${fingerprint} ${file}`) || claim(fingerprint),
    ),
  );
}
