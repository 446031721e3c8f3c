import type { FileCoverage, Region } from './report';

export interface Tally {
  covered: number;
  total: number;
}

export function tallyOf(regions: readonly Region[]): Tally {
  const tally = { covered: 0, total: 0 };
  for (const { weight, covered } of regions) {
    tally.total += weight;
    if (covered) tally.covered += weight;
  }
  return tally;
}

/** One file's coverage from several runs. Statements say more than lines, and are never mixed with them. */
export function mergeCoverage(path: string, parts: readonly FileCoverage[]): FileCoverage {
  const unit = parts.some((part) => part.unit === 'statements') ? 'statements' : 'lines';
  const kept = parts.filter((part) => part.unit === unit);
  const branches = kept.flatMap((part) => part.branches ?? []);
  return {
    path,
    unit,
    regions: union(kept.flatMap(({ regions }) => regions)),
    ...(branches.length > 0 && { branches: union(branches) }),
  };
}

function union(regions: readonly Region[]): Region[] {
  const byKey = new Map<string, Region>();
  for (const region of regions) if (!byKey.get(region.key)?.covered) byKey.set(region.key, region);
  return [...byKey.values()].sort((a, b) => a.line - b.line);
}
