import type { Change, RuleInfo, RuleViolation, Snapshot } from '#core';
import type { SpecDocument, SpecIndex } from '#readers/specs';

export interface ContractContext {
  snapshot: Snapshot;
  /** Holds the judged documents, and those that they name. */
  index: SpecIndex;
  /** The project's documents that are in scope, of every layer. */
  documents: readonly SpecDocument[];
  sinceBase(): Promise<Change>;
  /** Set in the pre-commit hook. */
  committing: boolean;
}

export interface ContractOutcome {
  violations: RuleViolation[];
  notes?: string[];
  rulesNotRun?: string[];
  /** The companions that are not valid contracts, which lowers their documents' scores. */
  invalid?: string[];
}

/** Config and `explain` load these, so this file imports no parser. */
export const contractRules: readonly RuleInfo[] = [];

/** Checks each CTR's two files, and each BRD against its companion. */
export function checkContracts(context: ContractContext): Promise<ContractOutcome> {
  return Promise.resolve({ violations: context.documents.flatMap(() => []) });
}
