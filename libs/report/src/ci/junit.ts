import type { CheckRow, Finding, GateResult, Report } from '#core';
import { markup, type Markup } from '../markup';
import { scoreLines } from '../readiness/audit';
import { placeOf, problemWithoutFinding } from '../tally';

interface TestCase {
  name: string;
  outcome?: 'failure' | 'error' | 'skipped';
  message?: string;
  text?: string;
  file?: string;
  durationMs?: number;
}

export function renderJunit({ results }: Report): string {
  const suites = results.map((result) => ({ result, cases: casesOf(result) }));
  const body = suites.map(({ result, cases }) => suite(result, cases));
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="nx-gates" ${totals(suites.flatMap(({ cases }) => cases))}>
${body}</testsuites>
`.text;
}

function casesOf(result: GateResult): TestCase[] {
  const { gate, status, reason, findings, details } = result;
  if (status === 'error')
    return [{ name: gate, outcome: 'error', message: reason, text: problemWithoutFinding(result) }];

  const checks = (details.checks ?? []).map(checkCase);
  // A failed check and its finding are one failure.
  const blocking = checks.some(({ outcome }) => outcome === 'failure')
    ? []
    : findings.filter((finding) => finding.blocking);
  const cases = [...checks, ...blocking.map(findingCase)];
  if (cases.length > 0) return cases;
  return [
    {
      name: gate,
      outcome: ({ skip: 'skipped', fail: 'failure', pass: undefined } as const)[status],
      message: reason,
    },
  ];
}

function checkCase({ name, status, reason, command, output, durationMs }: CheckRow): TestCase {
  const outcome = status === 'pass' ? undefined : status === 'fail' ? 'failure' : 'skipped';
  return { name, outcome, message: reason ?? command, text: output?.join('\n'), durationMs };
}

function findingCase(finding: Finding): TestCase {
  const { rule, message, file } = finding;
  return {
    name: `${rule} at ${placeOf(finding)}`,
    outcome: 'failure',
    message,
    text: describe(finding),
    file,
  };
}

function describe(finding: Finding): string {
  return `${placeOf(finding)} ${finding.rule}: ${finding.message}\n${finding.remedy}`;
}

function totals(cases: readonly TestCase[]): Markup {
  const having = (outcome: string): number =>
    cases.filter((each) => each.outcome === outcome).length;
  return markup`tests="${cases.length}" failures="${having('failure')}" errors="${having('error')}" skipped="${having('skipped')}"`;
}

function suite(result: GateResult, cases: readonly TestCase[]): Markup {
  const name = `${result.project}: ${result.gate}`;
  const remarks = [
    ...scoreLines([result]),
    ...result.findings.map(describe),
    ...(result.notes ?? []),
    ...(result.baselined ? [`${result.baselined} hidden by the baseline`] : []),
  ];
  const testCase = ({
    name: title,
    outcome,
    message,
    text,
    file,
    durationMs = 0,
  }: TestCase): Markup =>
    markup`    <testcase classname="${name}" name="${title}" time="${durationMs / 1000}"${file && markup` file="${file}"`}>${
      outcome && markup`<${outcome} message="${message}">${text}</${outcome}>`
    }</testcase>\n`;
  const out = remarks.length > 0 && markup`    <system-out>${remarks.join('\n')}</system-out>\n`;
  return markup`  <testsuite name="${name}" ${totals(cases)}>\n${cases.map(testCase)}${out}  </testsuite>\n`;
}
