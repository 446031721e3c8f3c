import { joinPath, type Finding, type Report } from '#core';
import type { RenderOptions } from '../options';
import { scoreLines } from '../readiness/audit';
import { inert } from '../style';
import { problemWithoutFinding, tally } from '../tally';

/** GitHub Actions workflow commands, which annotate the lines of a pull request. */
export function renderGithub(
  report: Report,
  { repositoryPath = '.', quiet }: RenderOptions,
): string {
  const annotate = (finding: Finding): string => {
    const { blocking, severity, file, line, column, rule, message, remedy } = finding;
    const level = blocking ? 'error' : severity === 'low' ? 'notice' : 'warning';
    const place = `file=${property(joinPath(repositoryPath, file))},line=${line},col=${column}`;
    return `::${level} ${place},title=${property(rule)}::${data(`${message}\n${remedy}`)}`;
  };
  const findings = report.results.flatMap((result) => result.findings);
  const problems = report.results.flatMap((result) => problemWithoutFinding(result) ?? []);
  // GitHub shows only the first few annotations of a step, so the ones that block go first.
  const lines = [
    ...problems.map((problem) => `::error title=nx-gates::${data(problem)}`),
    ...findings.filter((finding) => finding.blocking).map(annotate),
    ...findings.filter((finding) => !finding.blocking && !quiet).map(annotate),
    ...scoreLines(report.results).map((line) => `Readiness of ${data(line)}`),
    `${report.verdict}  ${tally(report)}`.trimEnd(),
  ];
  return `${lines.join('\n')}\n`;
}

function data(text: string): string {
  return text.replaceAll('%', '%25').split('\n').map(inert).join('%0A');
}

function property(text: string): string {
  return data(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
}
