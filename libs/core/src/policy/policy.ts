import type { RuleSetting } from '../config/config';
import { GatesError } from '../errors';
import { isAtLeast, type Finding } from '../finding';
import type { GateManifest, GateOutcome } from '../gate';
import { compareText } from '../paths';
import { once, unique } from '../records';
import type { RuleInfo, RuleViolation } from '../rule';
import { readTextIfPresent, type Snapshot } from '../snapshot/snapshot';
import { sha256 } from '../text/digest';
import { LineIndex } from '../text/line-index';
import type { Workspace } from '../workspace';
import { applySuppressions } from './apply-suppressions';
import { findSuppressions } from './suppressions';

export interface PolicyContext {
  workspace: Workspace;
  files: readonly string[];
  strict: boolean;
}

const LONGEST_SOURCE = 400;
// Enough for git to batch well, and few enough to keep memory flat.
const FILES_AT_ONCE = 256;

/** Turns violations into findings: suppressions, severity overrides, and what blocks. */
export async function applyPolicy(
  manifest: GateManifest,
  outcome: GateOutcome,
  { workspace: { snapshot, config }, files, strict }: PolicyContext,
): Promise<{ findings: Finding[]; suppressed: number }> {
  // Only a suppression needs them, and they are slow to load in a commit.
  const rules = once(() => manifest.rules(snapshot));
  const isOn = (rule: RuleInfo): boolean => config.rules.get(rule.id) !== 'off';
  const ran = (rule: RuleInfo): boolean => isOn(rule) && !outcome.rulesNotRun?.includes(rule.id);
  const judged = new Set(outcome.judged ?? files);

  const byFile = new Map<string, RuleViolation[]>();
  for (const violation of outcome.violations.filter(({ rule }) => isOn(rule))) {
    const siblings = byFile.get(violation.file) ?? [];
    byFile.set(violation.file, siblings);
    siblings.push(violation);
  }

  const findings: Finding[] = [];
  let suppressed = 0;
  async function judge(file: string): Promise<void> {
    const text = await readLeniently(snapshot, file);
    const suppressions = findSuppressions(file, text);
    const result = applySuppressions(file, byFile.get(file) ?? [], suppressions, {
      manifest,
      rules: suppressions.length > 0 ? await rules() : [],
      ran,
      judged: judged.has(file),
    });
    suppressed += result.suppressed;
    if (result.kept.length === 0) return;
    const lines = new LineIndex(text);
    for (const violation of result.kept) {
      const setting = config.rules.get(violation.rule.id);
      const { line, source = line === undefined ? undefined : outcome.sourceOf?.(file, line) } =
        violation;
      if (setting !== 'off')
        findings.push(toFinding({ ...violation, source }, lines, setting, manifest, strict));
    }
  }

  const all = unique([...judged, ...byFile.keys()]);
  for (let start = 0; start < all.length; start += FILES_AT_ONCE) {
    await Promise.all(all.slice(start, start + FILES_AT_ONCE).map(judge));
  }
  return { findings: findings.sort(byPosition), suppressed };
}

// A file that is gone or is not text has no comments. Judging that is the gate's job.
async function readLeniently(snapshot: Snapshot, file: string): Promise<string> {
  try {
    return (await readTextIfPresent(snapshot, file)) ?? '';
  } catch (error) {
    if (error instanceof GatesError) return '';
    throw error;
  }
}

function toFinding(
  violation: RuleViolation,
  lines: LineIndex,
  override: Exclude<RuleSetting, 'off'> | undefined,
  manifest: GateManifest,
  strict: boolean,
): Finding {
  const { rule, file, line, message, related, waived, sources, fix } = violation;
  const severity = override ?? violation.severity ?? rule.severity;
  const confidence = violation.confidence ?? rule.confidence ?? 'verified';
  // Setting a heuristic's severity is how a team says that it trusts it.
  const trusted =
    confidence === 'verified' ||
    (confidence === 'inferred' && (strict || override !== undefined || violation.trusted === true));
  const source = violation.source ?? (line === undefined ? undefined : lines.lineText(line));
  return {
    rule: rule.id,
    codes: rule.codes ?? [],
    severity,
    blocking: trusted && !waived && isAtLeast(severity, manifest.blocksFrom ?? 'high'),
    confidence,
    file,
    line: line ?? 1,
    column: violation.column ?? 1,
    message,
    why: rule.why,
    remedy: violation.remedy ?? rule.remedy,
    fingerprint: fingerprint(rule.id, violation.subject ?? source ?? message),
    ...(source?.trim() && { source: source.slice(0, LONGEST_SOURCE) }),
    ...(related?.length && { related }),
    ...(waived && { waived }),
    ...(sources && { sources }),
    ...(fix && { fix }),
  };
}

function fingerprint(ruleId: string, subject: string): string {
  const normalised = subject.replace(/\s+/g, ' ').trim();
  return sha256(`${ruleId}\0${normalised}`).slice(0, 16);
}

function byPosition(a: Finding, b: Finding): number {
  return (
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    compareText(a.rule, b.rule)
  );
}
