import {
  isAtLeast,
  asRecord,
  count,
  listSome,
  unique,
  type Finding,
  type GateResult,
  type Severity,
} from '#core';
import type { ReadinessAudit } from '#report';
import type { Condition, OpenFinding } from '../state/state';
import { SWITCHED_OFF } from './run-gate';
import { failed, notApplicable, notChecked, passed } from './work';

const MOST_FINDINGS = 50;

export interface Reading {
  name: string;
  /** Why it does not apply, should no project have been judged. */
  otherwise: string;
  /** The rules that count, where not all of the gate's do. */
  rules?: RegExp;
  /** The readiness dimensions, of which one must have been assessed. */
  dimensions?: readonly number[];
  /** Makes a finding of this severity or a higher one block, where it would only warn. */
  insistsFrom?: Severity;
}

/** One condition, from what a gate reported on each project. */
export function conditionFrom(results: readonly GateResult[], reading: Reading): Condition {
  const { name, otherwise, rules, dimensions, insistsFrom } = reading;
  const broken = results.find(({ status }) => status === 'error');
  if (broken) {
    const { gate, project, reason = '', remedy = '' } = broken;
    return failed(name, `${gate} could not run on ${project}: ${reason} ${remedy}`.trim());
  }

  const all = results
    .flatMap(({ findings }) => findings)
    .filter(({ rule }) => rules?.test(rule) ?? true)
    .map((finding) =>
      toOpenFinding(finding, insistsFrom !== undefined && isAtLeast(finding.severity, insistsFrom)),
    );
  const blocking = all.filter((finding) => finding.blocking);
  const findings = [...blocking, ...all.filter((each) => !each.blocking)].slice(0, MOST_FINDINGS);
  if (blocking.length > 0) {
    const output = results
      .flatMap(({ details }) => details.checks ?? [])
      .flatMap((row) => (row.status === 'fail' ? (row.output ?? []) : []));
    const detail = `${count(blocking.length, 'finding')} must be fixed.`;
    return { ...failed(name, detail), findings, ...(output.length > 0 && { output }) };
  }

  const judged = results.filter(
    (result) => result.status !== 'skip' && (!dimensions || wasAssessed(result, dimensions)),
  );
  const off = whatIsOff(results);
  if (judged.length === 0) return off ? notChecked(name, off) : notApplicable(name, otherwise);
  const warnings = all.length > 0 ? `, with ${count(all.length, 'warning')}` : '';
  const detail = `Nothing blocks in ${unique(judged.map(({ project }) => project)).join(', ')}${warnings}.`;
  const condition = off ? notChecked(name, `${off} ${detail}`) : passed(name, detail);
  return { ...condition, ...(all.length > 0 && { findings }) };
}

/** A sentence, where a gate is switched off for a changed project. */
export function whatIsOff(results: readonly GateResult[]): string | undefined {
  const off = results.filter(({ reason }) => reason === SWITCHED_OFF);
  const sentences = unique(off.map(({ gate }) => gate)).map((gate) => {
    const projects = off.filter((each) => each.gate === gate).map(({ project }) => project);
    return `${gate} is switched off for ${listSome(projects)}.`;
  });
  return sentences.join(' ') || undefined;
}

function wasAssessed({ details }: GateResult, wanted: readonly number[]): boolean {
  const { dimensions = [] } = asRecord(details.audit) as Partial<ReadinessAudit>;
  return dimensions.some(({ number, status }) => wanted.includes(number) && status === 'assessed');
}

function toOpenFinding(finding: Finding, insists: boolean): OpenFinding {
  const { rule, severity, blocking, waived, file, line, message, remedy } = finding;
  return {
    rule,
    severity,
    blocking: blocking || (insists && !waived),
    file,
    line,
    message,
    remedy,
  };
}
