import {
  applyRules,
  nameOf,
  type Change,
  type RuleInfo,
  type RuleViolation,
  type Snapshot,
} from '#core';
import { loadYamlWriter, readContract, readYamlPart, validateContract } from '#readers/contracts';
import type { SpecDocument, SpecIndex } from '#readers/specs';
import { companionMismatch, isCompanion } from './companion';
import { endpointMismatch } from './endpoints';
import { misfitsIn } from './markdown-examples';
import { missingErrorResponse, missingOperationId } from './operations';
import { statusCodeMismatch } from './status-codes';
import {
  brokenReference,
  exampleMismatch,
  incompletePair,
  invalidContract,
  remoteReference,
} from './validity';
import { earlierVersion, unversionedBreak, versionMismatch } from './versions';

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

type Outcome = Required<ContractOutcome>;

const VALIDITY = [invalidContract, brokenReference, remoteReference, exampleMismatch];
const AGREEMENT = [endpointMismatch, statusCodeMismatch, versionMismatch];
const OF_VALID_YAML = [unversionedBreak, missingOperationId, missingErrorResponse];

/** Config and `explain` load these, so this file imports no parser. */
export const contractRules: readonly RuleInfo[] = [
  incompletePair,
  ...VALIDITY,
  ...AGREEMENT,
  ...OF_VALID_YAML,
  companionMismatch,
];

/** Checks each CTR's two files, and each BRD against its companion. */
export async function checkContracts(context: ContractContext): Promise<ContractOutcome> {
  const outcome: Outcome = { violations: [], notes: [], rulesNotRun: [], invalid: [] };
  for (const document of context.documents) {
    if (document.unreadable.length > 0) continue;
    if (document.layer === 'CTR') await checkPair(document, context, outcome);
    else if (document.layer === 'BRD') await checkCompanion(document, context, outcome);
  }
  return { ...outcome, notes: [...new Set(outcome.notes)] };
}

async function checkPair(
  document: SpecDocument,
  context: ContractContext,
  outcome: Outcome,
): Promise<void> {
  const { companion, parts, file, id } = document;
  if (!companion || parts.length === 0) {
    const missing = nameOf(file).replace(/\.\w+$/, companion ? '.md' : '.yaml');
    outcome.violations.push({
      rule: incompletePair,
      file,
      message: `${id} has no ${missing}.`,
      subject: id,
    });
  }
  if (!companion) return;

  const contract = await readContract(context.snapshot, companion);
  const [problems, writer] = await Promise.all([validateContract(contract), loadYamlWriter()]);
  const faults = problems.filter(
    ({ kind, advisory }) => !advisory && kind !== 'remote' && kind !== 'example',
  );
  const pair = { document, contract, problems, writer, misfits: [] };
  if (faults.length > 0) {
    // Its facts cannot be trusted, so every further finding could be a result of the same fault.
    outcome.invalid.push(companion);
    outcome.rulesNotRun.push(
      ...[exampleMismatch, ...AGREEMENT, ...OF_VALID_YAML].map((rule) => rule.id),
    );
    outcome.violations.push(...applyRules(VALIDITY, pair));
    return;
  }

  const change = await context.sinceBase();
  if (!change.known) {
    outcome.notes.push(`Contracts were not checked for breaking changes. ${change.reason}`);
    outcome.rulesNotRun.push(unversionedBreak.id);
  }
  const earlier = change.known ? await earlierVersion(document, contract, change) : undefined;
  const rules = [...VALIDITY, ...(parts.length > 0 ? AGREEMENT : []), ...OF_VALID_YAML];
  const misfits = await misfitsIn(document, contract);
  outcome.violations.push(...applyRules(rules, { ...pair, earlier, misfits }));
}

async function checkCompanion(
  document: SpecDocument,
  { snapshot }: ContractContext,
  outcome: Outcome,
): Promise<void> {
  if (!document.companion || document.parts.length === 0) return;
  const [listed, writer] = await Promise.all([
    readYamlPart(snapshot, document.companion),
    loadYamlWriter(),
  ]);
  if (isCompanion(listed))
    outcome.violations.push(...applyRules([companionMismatch], { document, listed, writer }));
  else
    outcome.notes.push(
      `${document.companion} has no format_version, so it was not compared with its BRD.`,
    );
}
