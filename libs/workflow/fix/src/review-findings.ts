import { decodeText, GatesError, SEVERITIES, type Finding, type TextEdit } from '#core';
import type { Draft } from './draft';
import { findingsOf, type Check, type FixOutcome } from './fix-all';
import { spliceBytes } from './splice';

export interface Question {
  finding: Finding;
  /** How many findings are left, counting this one. */
  left: number;
  /** The text of the finding's line. */
  line: string;
  /** The file before and after its fix, if it has one. */
  proposal?: { before: Buffer; after: Buffer };
}

/** `line` is the new text of the finding's line. */
export type Answer = 'fix' | 'skip' | 'quit' | { line: string };

export interface Reviewer {
  ask(question: Question): Promise<Answer>;
  /** Called after each change to the draft. */
  changed(): void;
  refused(error: GatesError): void;
}

/** Goes through the findings by severity. Each change is checked at once, since it moves the rest. */
export async function reviewFindings(
  draft: Draft,
  check: Check,
  reviewer: Reviewer,
): Promise<FixOutcome> {
  const [fixed, skipped]: [Finding[], Finding[]] = [[], []];
  let report = await check(draft.snapshot());
  for (;;) {
    const open = without(findingsOf(report), skipped).sort(
      (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity),
    );
    const [finding] = open;
    if (!finding) break;
    try {
      const edits = await decide(draft, finding, open.length, reviewer);
      if (edits === 'quit') break;
      if (edits === 'skip') {
        skipped.push(finding);
        continue;
      }
      await draft.edit(finding.file, edits);
    } catch (error) {
      if (!(error instanceof GatesError)) throw error;
      reviewer.refused(error);
      skipped.push(finding);
      continue;
    }
    reviewer.changed();
    const alike = (): number =>
      findingsOf(report).filter((each) => keyOf(each) === keyOf(finding)).length;
    const before = alike();
    report = await check(draft.snapshot());
    // An edit that does not mend the finding brings it up again.
    if (alike() < before) fixed.push(finding);
  }
  return { fixed, skipped, refusals: [], report };
}

async function decide(
  draft: Draft,
  finding: Finding,
  left: number,
  reviewer: Reviewer,
): Promise<TextEdit[] | 'skip' | 'quit'> {
  const { file, fix } = finding;
  const before = await draft.read(file);
  const lines = decodeText(before, file).text.split('\n');
  const line = lines[finding.line - 1] ?? '';
  const proposal = fix && { before, after: spliceBytes(file, before, fix.edits) };
  const answer = await reviewer.ask({ finding, left, line, proposal });
  if (answer === 'fix') return fix?.edits ?? 'skip';
  if (typeof answer === 'string') return answer;
  const start = lines.slice(0, finding.line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  return [{ start, end: start + line.length, text: answer.line }];
}

const keyOf = ({ file, fingerprint }: Finding): string => `${fingerprint} ${file}`;

/** Skipping one of several alike findings leaves the others open. */
function without(findings: readonly Finding[], skipped: readonly Finding[]): Finding[] {
  const counts = new Map<string, number>();
  for (const key of skipped.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return findings.filter((finding) => {
    const count = counts.get(keyOf(finding)) ?? 0;
    counts.set(keyOf(finding), count - 1);
    return count <= 0;
  });
}
