import type { Location } from './finding';

// The `details.criteria` of test-coverage, and the result of `nx-gates trace`.

export type TestStatus = 'passed' | 'failed' | 'skipped' | 'not-run';

/** A test that claims a criterion. */
export interface ClaimingTest extends Location {
  project: string;
  title: string;
  status: TestStatus;
}

/** `not-run` has a test, with no result to go by. `untested` has none. */
export type CriterionStatus = 'covered' | 'failing' | 'skipped' | 'not-run' | 'untested';

export interface CriterionRow extends Location {
  /** As a test would claim it: `REQ.01.06.02`, `REQ-01/AC-1` or `quotes/T-1/AC-1`. */
  id: string;
  text: string;
  /** Whether its document is approved, or its task done. */
  binding: boolean;
  status: CriterionStatus;
  tests: ClaimingTest[];
}

/** One failing test outweighs any that pass. */
export function criterionStatusOf(tests: readonly Pick<ClaimingTest, 'status'>[]): CriterionStatus {
  const has = (status: TestStatus): boolean => tests.some((test) => test.status === status);
  if (has('failed')) return 'failing';
  if (has('passed')) return 'covered';
  if (has('not-run')) return 'not-run';
  return has('skipped') ? 'skipped' : 'untested';
}

export interface TraceNode extends Location {
  /** A spec's ID, a criterion's, a source file's path, or a test's file and line. */
  id: string;
  kind: 'document' | 'element' | 'criterion' | 'code' | 'test';
  /** `BRD`, `REQ` and so on. A task file's is `TASKS`. Code and tests have none. */
  layer?: string;
  /** The ID of the document that holds an element or a criterion. */
  document?: string;
  title: string;
  project: string;
  /** A document's own, a criterion's or a test's. */
  status?: string;
}

/** One line of the matrix: a requirement, or the last document of a chain that stops short of one. */
export interface TraceRow {
  document: string;
  /** The IDs of its chain's documents, by layer, itself included. */
  chain: Record<string, string[]>;
  /** The files that are tagged with it, or with a document derived from it. */
  code: string[];
  tests: string[];
  /** How many of the chain's criteria are covered, and how many there are. */
  covered: number;
  total: number;
}

export interface TracedCriterion extends CriterionRow {
  document: string;
}

export interface TraceSubject extends TraceNode {
  change?: 'added' | 'edited' | 'removed';
}

export interface TraceGap extends Location {
  id: string;
  kind:
    | 'no-upstream'
    | 'no-downstream'
    | 'no-criteria'
    | 'no-code'
    | 'no-test'
    | 'test-not-passing'
    | 'unknown-id';
  message: string;
}

export interface Trace {
  schemaVersion: 1;
  /** Set when one element, or a change, was asked about. The rest is narrowed to it. */
  focus?: {
    base?: string;
    /** What was named, or what the change touches. */
    subjects: TraceSubject[];
    upstream: string[];
    downstream: string[];
    /** The projects with code, tests or contracts downstream. */
    projects: string[];
  };
  /** The layers in use, from the most upstream. */
  layers: string[];
  rows: TraceRow[];
  criteria: TracedCriterion[];
  nodes: TraceNode[];
  /** From the upstream node to the one that depends on it. */
  links: { from: string; to: string }[];
  gaps: TraceGap[];
  notes: string[];
}
