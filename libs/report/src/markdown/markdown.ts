import type { CheckRow, Finding, GateResult, Report } from '#core';
import { coverageGrids } from '../coverage-grids';
import { markdownGrid } from '../grid';
import type { RenderOptions } from '../options';
import { markdownAudit } from '../readiness/markdown-audit';
import { timeOf } from '../style';
import {
  matrixOf,
  groupedNotes,
  isFailure,
  placeOf,
  statusWord,
  tally,
  withErrorsOnce,
} from '../tally';
import { code, codeBlock, table, text } from './syntax';

/** A gate's own blocks, shown above its findings. */
const GATE_BLOCKS: Record<
  string,
  ((result: GateResult, options: RenderOptions) => string[]) | undefined
> = {
  'production-readiness': markdownAudit,
  'test-coverage': (result) => coverageGrids(result, false).flatMap(markdownGrid),
};

export function renderMarkdown(report: Report, options: RenderOptions): string {
  const { quiet } = options;
  const { gates, rows } = matrixOf(report.results);
  const cell = (result: GateResult | undefined): string =>
    result ? status(result.status) + (result.cached ? ' (cached)' : '') : '-';
  const grid = table(
    ['Project', ...gates.map(text)],
    rows.map(({ project, cells }) => [text(project), ...cells.map(cell)]),
  );
  const others = quiet ? [] : report.results.filter((result) => !isFailure(result));
  const blocks = [
    `# nx-gates: ${report.verdict}`,
    tally(report),
    rows.length > 0 ? grid : '',
    groupedNotes(report)
      .map((note) => `- ${text(note)}`)
      .join('\n'),
    ...[...withErrorsOnce(report.results.filter(isFailure)), ...others].flatMap((result) =>
      section(result, options),
    ),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function status(value: string): string {
  return value === 'fail' || value === 'error' ? `**${statusWord(value)}**` : statusWord(value);
}

function section(result: GateResult, options: RenderOptions): string[] {
  const { project, gate, reason = '', remedy = '', details } = result;
  const checks = details.checks ?? [];
  const body = [
    ...(result.status === 'error' ? [codeBlock(reason.split('\n')), text(remedy)] : []),
    text(details.headline ?? ''),
    ...(GATE_BLOCKS[gate]?.(result, options) ?? []),
    checks.length > 0 ? table(['Check', 'Status', 'Time', 'Command'], checks.map(checkRow)) : '',
    ...checks.flatMap(({ name, output }) =>
      output?.length ? [`Output of ${text(name)}:`, codeBlock(output)] : [],
    ),
    ...result.findings.filter((finding) => finding.blocking || !options.quiet).map(findingItem),
  ].filter(Boolean);
  return body.length > 0 ? [`## ${text(`${project}: ${gate}`)}`, ...body] : [];
}

function checkRow(check: CheckRow): string[] {
  const { name, command, reason } = check;
  return [
    text(name),
    status(check.status),
    timeOf(check),
    text([command, reason].filter(Boolean).join(' · ')),
  ];
}

function findingItem(finding: Finding): string {
  const {
    blocking,
    severity,
    rule,
    message,
    source,
    remedy,
    related = [],
    flow = [],
    waived,
  } = finding;
  const blocks = [
    `${blocking ? '**Blocks**' : 'Warning'} (${severity}) ${code(placeOf(finding))} ${code(rule)}`,
    text(message),
    source === undefined ? '' : codeBlock([source]),
    flow.map((step, at) => `${at + 1}. ${code(placeOf(step))} ${text(step.message)}`).join('\n'),
    ...related.map((other) => `See ${code(placeOf(other))}: ${text(other.message)}`),
    waived === undefined ? '' : `Allowed: ${text(waived)}`,
    remedy.includes('\n') ? `Fix:\n\n${codeBlock(remedy.split('\n'))}` : `Fix: ${text(remedy)}`,
  ];
  return `- ${blocks
    .filter(Boolean)
    .join('\n\n')
    .replace(/\n(?=.)/g, '\n  ')}`;
}
