import { capitalise, type GateResult } from '#core';
import { code, table, text } from '../markdown/syntax';
import type { RenderOptions } from '../options';
import { placeOf } from '../tally';
import { auditOf, changesSince, percentOfScore, roadmapOf } from './audit';
import type { AuditedDimension, AuditIssue } from './audit-details';

/** The blocks of one project's audit. `quiet` keeps only the vetoes and the change. */
export function markdownAudit(result: GateResult, { quiet, earlier }: RenderOptions): string[] {
  const audit = auditOf(result);
  if (!audit) return [];
  const { stack, profile, categories, dimensions, issues } = audit;
  const urgent = [
    ...listed('Vetoes', issues.filter(({ hardGate }) => hardGate).map(issueLine)),
    ...listed('Change from the earlier report', changesSince(earlier, result).map(text)),
  ];
  if (quiet) return urgent;

  return [
    text(`Stack: ${stack.join(', ') || 'no production code'}. Profile: ${profile}.`),
    table(
      ['Category', 'Points', 'Score'],
      categories.map((category) => {
        const percent = percentOfScore(category);
        return [
          text(capitalise(category.name)),
          ...(percent === undefined
            ? ['-', '-']
            : [`${category.points} of ${category.outOf}`, `${percent}%`]),
        ];
      }),
    ),
    ...urgent,
    '### Dimensions',
    table(['#', 'Dimension', 'Points', 'Evidence'], dimensions.map(dimensionRow)),
    ...roadmapOf(audit).flatMap((phase, index) =>
      listed(
        `Phase ${index + 1}: ${phase.title}`,
        phase.issues.map((issue) => `${issueLine(issue)} ${text(issue.remedy)}`),
      ),
    ),
    ...listed(
      'For a person to judge',
      dimensions.flatMap(({ title, judgement }) =>
        judgement ? text(`${title}: ${judgement}`) : [],
      ),
    ),
    ...(result.findings.length > 0 ? ['### Findings'] : []),
  ];
}

function listed(heading: string, items: readonly string[]): string[] {
  return items.length === 0 ? [] : [`### ${heading}`, items.map((item) => `- ${item}`).join('\n')];
}

function issueLine({ rule, severity, count, first, unlisted }: AuditIssue): string {
  const weight = unlisted ? `${severity}, optional` : severity;
  return `${code(rule)} (${weight}) at ${code(placeOf(first))}${count > 1 ? ` and ${count - 1} more` : ''}: ${text(first.message)}`;
}

function dimensionRow({
  number,
  title,
  status,
  points,
  reason,
  evidence,
}: AuditedDimension): string[] {
  const shown =
    reason ?? evidence.map(({ message, file, line }) => `${message} (${file}:${line}).`).join(' ');
  return [String(number), text(title), String(points ?? status), text(shown)];
}
