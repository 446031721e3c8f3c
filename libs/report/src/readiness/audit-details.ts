import type { Location, Severity } from '#core';

// The `details.audit` of production-readiness, which the reports show.

export interface Score {
  points: number;
  /** Ten for each dimension that was assessed. */
  outOf: number;
}

export interface AuditedDimension {
  number: number;
  title: string;
  category: string;
  status: 'assessed' | 'not applicable' | 'not assessed';
  /** Out of 10, when it was assessed. */
  points?: number;
  /** Why it was not. */
  reason?: string;
  /** What was done well. */
  evidence: (Location & { message: string })[];
  /** What a person must still judge. */
  judgement?: string;
}

/** All the findings of one rule at one severity, those that a baseline hides included. */
export interface AuditIssue {
  rule: string;
  dimension: number;
  severity: Severity;
  hardGate: boolean;
  /** Set for an optional rule that nobody asked for. It costs points, and its findings are not listed. */
  unlisted?: true;
  count: number;
  /** The first of them. */
  first: Location & { message: string };
  remedy: string;
}

export interface ReadinessAudit extends Score {
  kind: string;
  stack: string[];
  profile: string;
  /** Rounded down. */
  percent: number;
  classification:
    | 'Production Ready'
    | 'Ready with Minor Remediation'
    | 'Needs Significant Work'
    | 'Not Production Ready';
  /** How many listed findings are critical, those that a baseline hides included. */
  critical: number;
  /** How many rules veto "Production Ready". */
  hardGates: number;
  categories: (Score & { name: string })[];
  dimensions: AuditedDimension[];
  issues: AuditIssue[];
  /** The capabilities that the config says are provided elsewhere, each with its reason. */
  provided: Record<string, string>;
}
