import { count, type Report } from '#core';
import { coloursFor, inert } from '../style';
import { placeOf } from '../tally';
import { renderFailures } from './terminal';

const MOST_WARNINGS = 5;

/** What pre-commit prints: nothing for a clean commit, and a line each for the first warnings. */
export function renderCommitReport(report: Report, colour: boolean): string {
  const colours = coloursFor(colour);
  const warnings = report.results.flatMap(({ findings }) =>
    findings.filter(({ blocking }) => !blocking),
  );
  const rest = warnings.length - MOST_WARNINGS;
  const lines = [
    ...warnings.slice(0, MOST_WARNINGS).map((finding) => {
      const { rule, message, waived = '' } = finding;
      return `${inert(placeOf(finding))}  ${colours.yellow('warning')}  ${rule}  ${inert(`${message} ${waived}`.trim())}`;
    }),
    ...(rest > 0
      ? [colours.dim(`"nx-gates check --staged" shows ${count(rest, 'more warning')}.`)]
      : []),
  ];
  const failures = renderFailures(report, colours);
  return [...lines, ...(lines.length > 0 && failures.length > 0 ? [''] : []), ...failures]
    .map((line) => `${line}\n`)
    .join('');
}
