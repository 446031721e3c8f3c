import {
  groupBy,
  isAtLeast,
  isGoFile,
  SEVERITIES,
  unique,
  type Finding,
  type Severity,
} from '#core';
import type { AuditedDimension, AuditIssue, ReadinessAudit, Score } from '#report';
import { isDeployed, placeOf, type Dimension } from './dimension';
import { DIMENSIONS } from './dimensions';
import { CATEGORIES } from './options';
import type { ReadinessFacts, ReadinessRule } from './readiness-facts';

const FULL_MARKS = 10;
const DEDUCTIONS: Record<Severity, number> = { critical: 3, high: 1.5, medium: 0.5, low: 0.25 };

/** Findings that have been through suppressions and overrides, and not through the baseline. */
export interface Judged {
  findings: readonly Finding[];
  /** Those of optional rules. They cost points, and never set a ceiling. */
  unlisted: readonly Finding[];
  /** Whether the profile or the config asks for a house rule or an optional one. */
  isDemanded: (rule: string) => boolean;
}

export function scoreAudit(
  facts: ReadinessFacts,
  { findings, unlisted, isDemanded }: Judged,
  running: readonly ReadinessRule[],
  chosen: readonly Dimension[],
): ReadinessAudit {
  // --strict changes what blocks, and must not change the classification.
  const binds = ({ standing, rule }: Finding): boolean => !standing || isDemanded(rule);
  const issues = [
    ...issuesOf(findings, running, binds),
    ...issuesOf(unlisted, running, binds).map((issue) => ({ ...issue, unlisted: true as const })),
  ];
  const binding = findings.filter(binds);
  const critical = binding.filter(({ severity }) => severity === 'critical');
  const hardGates = unique(issues.flatMap(({ hardGate, rule }) => (hardGate ? rule : []))).length;
  const dimensions = DIMENSIONS.map((dimension): AuditedDimension => {
    const { number, title, category, judgement } = dimension;
    const own = issues.filter((issue) => issue.dimension === number);
    const passedOver =
      own.length > 0 ? undefined : whyNotAssessed(dimension, facts, running, chosen);
    if (passedOver)
      return {
        number,
        title,
        category,
        ...passedOver,
        evidence: [],
        ...(passedOver.status === 'not assessed' && chosen.includes(dimension) && { judgement }),
      };
    const lost = own.reduce((sum, { severity, count }) => sum + DEDUCTIONS[severity] * count, 0);
    const evidence = dimension
      .evidence(facts)
      .flatMap(([message, where]) => (where ? [{ ...placeOf(where), message }] : []));
    return {
      number,
      title,
      category,
      status: 'assessed',
      points: Math.max(0, FULL_MARKS - lost),
      evidence,
      judgement,
    };
  });
  const total = totalOf(dimensions);
  const percent = total.outOf === 0 ? 0 : Math.floor((total.points * 100) / total.outOf);
  return {
    kind: facts.kind,
    stack: [
      ...unique(
        facts.code.files.map(({ path }) =>
          isGoFile(path) ? 'Go' : /ts$|tsx$/.test(path) ? 'TypeScript' : 'JavaScript',
        ),
      ),
      ...facts.frameworks.map(({ name }) => name),
    ],
    profile: facts.options.profile,
    ...total,
    percent,
    classification: classify(percent, {
      isUnfit:
        critical.some(({ confidence }) => confidence === 'verified') ||
        (isDeployed(facts) && binding.some(({ rule }) => rule === 'readiness/no-tests')),
      isVetoed: critical.length + hardGates > 0,
    }),
    critical: critical.length,
    hardGates,
    categories: CATEGORIES.map((name) => ({
      name,
      ...totalOf(dimensions.filter(({ category }) => category === name)),
    })),
    dimensions,
    issues,
    provided: facts.options.provided,
  };
}

function whyNotAssessed(
  dimension: Dimension,
  facts: ReadinessFacts,
  running: readonly ReadinessRule[],
  chosen: readonly Dimension[],
): Pick<AuditedDimension, 'status' | 'reason'> | undefined {
  const { applies, rules, number } = dimension;
  if (!chosen.includes(dimension))
    return { status: 'not assessed', reason: 'The dimensions option leaves it out.' };
  if (!applies.isMet(facts))
    return {
      status: applies.unassessed?.(facts) ? 'not assessed' : 'not applicable',
      reason:
        (applies.unassessed?.(facts) ? applies.whyUnassessed?.(facts) : undefined) ??
        applies.otherwise,
    };
  // The first rule is what a dimension is about. A statement in the config is no evidence for it.
  const capability = rules[0]?.traits?.asksFor;
  const elsewhere = capability && facts.options.provided[capability];
  if (elsewhere) return { status: 'not assessed', reason: `Provided elsewhere: ${elsewhere}` };
  return running.some(({ traits }) => traits?.dimension === number)
    ? undefined
    : { status: 'not assessed', reason: 'The config switches its rules off.' };
}

function issuesOf(
  findings: readonly Finding[],
  running: readonly ReadinessRule[],
  mayVeto: (finding: Finding) => boolean,
): AuditIssue[] {
  const groups = groupBy(findings, ({ rule, severity }) => `${rule} ${severity}`);
  return SEVERITIES.flatMap((severity) =>
    running.flatMap(({ id, traits: { dimension = 0, vetoes = false } = {} }) => {
      const all = groups.get(`${id} ${severity}`);
      if (!all) return [];
      const { file, line, column, message, remedy } = all[0];
      return [
        {
          rule: id,
          dimension,
          severity,
          hardGate: vetoes && isAtLeast(severity, 'high') && all.some(mayVeto),
          count: all.length,
          first: { file, line, column, message },
          remedy,
        },
      ];
    }),
  );
}

function totalOf(dimensions: readonly AuditedDimension[]): Score {
  const scores = dimensions.flatMap(({ points }) => points ?? []);
  return {
    points: scores.reduce((sum, points) => sum + points, 0),
    outOf: scores.length * FULL_MARKS,
  };
}

/** The percentage is an average, in which one grave fault is lost. So such a fault sets a ceiling. */
function classify(
  percent: number,
  { isUnfit, isVetoed }: { isUnfit: boolean; isVetoed: boolean },
): ReadinessAudit['classification'] {
  if (percent < 50) return 'Not Production Ready';
  if (percent < 75 || isUnfit) return 'Needs Significant Work';
  return percent < 90 || isVetoed ? 'Ready with Minor Remediation' : 'Production Ready';
}
