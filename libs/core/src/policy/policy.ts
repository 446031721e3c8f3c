import type { RuleSetting } from '../config/config';
import { ignoreRefusal } from '../errors';
import { isAtLeast, type Finding, type Range } from '../finding';
import type { GateManifest, GateOutcome } from '../gate';
import { compareText } from '../paths';
import { groupBy, once, unique } from '../records';
import { gravityOfViolation, type RuleInfo, type RuleViolation, type Violation } from '../rule';
import { inReadBatches, readTextIfPresent } from '../snapshot/snapshot';
import { LineIndex } from '../text/line-index';
import type { Workspace } from '../workspace';
import { applySuppressions } from './apply-suppressions';
import { FileIdentities } from './identity';
import { findSuppressions } from './suppressions';

export interface PolicyContext {
  workspace: Workspace;
  files: readonly string[];
  strict: boolean;
  /** A baseline holds unlisted findings too, so that asking for their rule later brings none back. */
  recording?: boolean;
  /** The families of all gates. A comment that names another gate's rule is that gate's to judge. */
  families: readonly string[];
}

export interface Judgement {
  findings: Finding[];
  /** Those of optional rules that nobody asked for. They count in a score, and no report lists them. */
  unlisted: Finding[];
  suppressed: number;
}

const LONGEST_SOURCE = 400;

/** Turns violations into findings: suppressions, severity overrides, and what blocks. */
export async function applyPolicy(
  manifest: GateManifest,
  outcome: GateOutcome,
  { workspace: { snapshot, config }, files, strict, recording, families }: PolicyContext,
): Promise<Judgement> {
  // Only a suppression needs them, and they are slow to load in a commit.
  const rules = once(() => manifest.rules(snapshot));
  const isOn = (rule: RuleInfo): boolean => config.rules.get(rule.id) !== 'off';
  const ran = (rule: RuleInfo): boolean => isOn(rule) && !outcome.rulesNotRun?.includes(rule.id);
  const judged = new Set(outcome.judged ?? files);

  const violations = outcome.violations.filter(({ rule }) => isOn(rule));
  const byFile = groupBy(violations, ({ file }) => file);

  const isDemanded = (rule: string): boolean =>
    strict || outcome.demandsAll === true || config.rules.has(rule);
  const findings: Finding[] = [];
  let suppressed = 0;
  async function judge(file: string): Promise<void> {
    // A file that is gone or is not text has no comments.
    const text = (await readTextIfPresent(snapshot, file).catch(ignoreRefusal)) ?? '';
    const suppressions = findSuppressions(file, text);
    const result = applySuppressions(file, byFile.get(file) ?? [], suppressions, {
      manifest,
      families,
      rules: suppressions.length > 0 ? await rules() : [],
      ran,
      judged: judged.has(file),
    });
    suppressed += result.suppressed;
    if (result.kept.length === 0) return;
    const lines = new LineIndex(text);
    const identities = new FileIdentities(
      (line) => outcome.sourceOf?.(file, line) ?? lines.lineText(line),
    );
    for (const violation of result.kept) {
      const setting = config.rules.get(violation.rule.id);
      if (setting !== 'off')
        findings.push(
          toFinding({ ...violation, ...endOf(violation, lines) }, identities, setting, manifest, {
            strict,
            isDemanded: isDemanded(violation.rule.id),
          }),
        );
    }
  }

  const all = unique([...judged, ...byFile.keys()]);
  for (const batch of inReadBatches(all)) await Promise.all(batch.map(judge));
  findings.sort(byPosition);
  const isListed = ({ standing, rule }: Finding): boolean =>
    standing !== 'optional' || recording === true || isDemanded(rule);
  return {
    findings: findings.filter(isListed),
    unlisted: findings.filter((finding) => !isListed(finding)),
    suppressed,
  };
}

type End = Pick<Range, 'endLine' | 'endColumn'>;

/** Where its rule says that it ends, or else with its line. One about a whole file is empty. */
function endOf({ line, column = 1, endLine, endColumn }: Violation, lines: LineIndex): End {
  if (line === undefined) return { endLine: 1, endColumn: 1 };
  const endOfLine = (at: number): number => (lines.lineText(at)?.length ?? 0) + 1;
  const isGiven = endLine !== undefined && endColumn !== undefined;
  const isSound =
    isGiven &&
    (endLine - line || endColumn - column) >= 0 &&
    lines.offsetOf(endLine) !== undefined &&
    endColumn <= endOfLine(endLine);
  return isSound
    ? { endLine, endColumn }
    : { endLine: line, endColumn: Math.max(column, endOfLine(line)) };
}

function toFinding(
  violation: RuleViolation & End,
  identities: FileIdentities,
  override: Exclude<RuleSetting, 'off'> | undefined,
  manifest: GateManifest,
  { strict, isDemanded }: { strict: boolean; isDemanded: boolean },
): Finding {
  const { rule, file, line, message, related, flow, waived, adoptable, sources, fix } = violation;
  const found = gravityOfViolation(violation);
  const { confidence } = found;
  const severity = override ?? found.severity;
  const beforeSettings =
    violation.beforeSettings ?? (severity === found.severity ? undefined : found);
  // Setting a heuristic's severity is how a team says that it trusts it.
  const trusted =
    confidence === 'verified' ||
    (confidence === 'inferred' && (strict || override !== undefined || violation.trusted === true));
  const standing = violation.standing ?? rule.standing ?? 'fault';
  const mayBlock = trusted && !waived && (standing === 'fault' || isDemanded);
  const { source, fingerprint, statementHash } = identities.of(violation);
  return {
    rule: rule.id,
    codes: rule.codes ?? [],
    severity,
    blocking: mayBlock && isAtLeast(severity, manifest.blocksFrom ?? 'high'),
    confidence,
    ...(standing !== 'fault' && { standing }),
    file,
    line: line ?? 1,
    column: violation.column ?? 1,
    endLine: violation.endLine,
    endColumn: violation.endColumn,
    message,
    why: rule.why,
    remedy: violation.remedy ?? rule.remedy,
    fingerprint,
    ...(statementHash && { statementHash }),
    ...(violation.functionLines && { functionLines: violation.functionLines }),
    ...(beforeSettings && { beforeSettings }),
    ...(source?.trim() && { source: source.slice(0, LONGEST_SOURCE) }),
    ...(related?.length && { related }),
    ...(flow?.length && { flow }),
    ...(waived && { waived }),
    ...(adoptable && { adoptable }),
    ...(sources && { sources }),
    ...(fix && { fix }),
  };
}

function byPosition(a: Finding, b: Finding): number {
  return (
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    compareText(a.rule, b.rule)
  );
}
