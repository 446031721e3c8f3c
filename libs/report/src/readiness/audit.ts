import { count, isRecord, type GateResult, type Report } from '#core';
import type { AuditIssue, ReadinessAudit, Score } from './audit-details';

// What the Markdown audit and the dashboard both say, so that they agree.

export function auditOf(result: GateResult | undefined): ReadinessAudit | undefined {
  const audit = result?.details.audit;
  return isRecord(audit) && Array.isArray(audit.dimensions) && Array.isArray(audit.issues)
    ? (audit as unknown as ReadinessAudit)
    : undefined;
}

export function percentOfScore({ points, outOf }: Score): number | undefined {
  return outOf === 0 ? undefined : Math.floor((points * 100) / outOf);
}

export interface Phase {
  title: string;
  issues: AuditIssue[];
}

/** The four phases. A veto is in the first, whatever its severity. */
export function roadmapOf({ issues }: ReadinessAudit): Phase[] {
  const phases = [
    ['Before any deployment', 'critical'],
    ['Within a sprint', 'high'],
    ['Within a quarter', 'medium'],
    ['Backlog', 'low'],
  ] as const;
  return phases.map(([title, severity]) => ({
    title,
    issues: issues.filter((issue) => (issue.hardGate ? 'critical' : issue.severity) === severity),
  }));
}

/** The change since the same project's audit in an earlier report, in sentences. */
export function changesSince(earlier: Report | undefined, result: GateResult): string[] {
  const now = auditOf(result);
  if (!earlier || !now) return [];
  const then = auditOf(
    earlier.results.find(({ gate, project }) => gate === result.gate && project === result.project),
  );
  if (!then) return ['The earlier report has no audit of this project.'];

  const points = (value: number | undefined): string =>
    value === undefined ? 'not assessed' : String(value);
  const moved = now.dimensions.flatMap(({ number, title, points: after }) => {
    const before = then.dimensions.find((each) => each.number === number)?.points;
    return before === after ? [] : `${title}: from ${points(before)} to ${points(after)}.`;
  });
  const onlyIn = (one: ReadinessAudit, other: ReadinessAudit): string =>
    [...new Set(one.issues.map(({ rule }) => rule))]
      .filter((rule) => !other.issues.some((issue) => issue.rule === rule))
      .join(', ');
  const [added, gone] = [onlyIn(now, then), onlyIn(then, now)];
  return [
    then.percent === now.percent
      ? `The score is still ${now.percent}%.`
      : `The score went from ${then.percent}% to ${now.percent}%.`,
    ...(then.classification === now.classification ? [] : [`It was ${then.classification}.`]),
    ...moved,
    ...(added ? [`New: ${added}.`] : []),
    ...(gone ? [`Gone: ${gone}.`] : []),
  ];
}

/** What stands beside the score. */
export function countsOf({ critical, hardGates }: ReadinessAudit): string {
  const vetoes = hardGates === 1 ? '1 veto (hard gate)' : `${hardGates} vetoes (hard gates)`;
  return `${count(critical, 'critical finding')}, ${vetoes}`;
}

/** Each audited project's score, for the formats that have no section for a project. */
export function scoreLines(results: readonly GateResult[]): string[] {
  return results.flatMap((result) =>
    auditOf(result) ? `${result.project}: ${result.details.headline ?? ''}` : [],
  );
}
