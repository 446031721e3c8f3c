import { joinPath, type Finding, type Report, sha256 } from '#core';
import { toJson } from '../json';
import type { RenderOptions } from '../options';
import { identifier, problemWithoutFinding } from '../tally';

function severityOf({ blocking, severity }: Finding): string {
  if (blocking) return severity === 'critical' ? 'blocker' : 'critical';
  return { critical: 'major', high: 'major', medium: 'minor', low: 'info' }[severity];
}

/** GitLab's Code Quality report. */
export function renderGitlab({ results }: Report, { repositoryPath = '.' }: RenderOptions): string {
  const idOf = identifier();
  const issue = (
    name: string,
    description: string,
    severity: string,
    id: string,
    file: string,
    line: number,
  ): object => ({
    check_name: name,
    description,
    severity,
    fingerprint: sha256(id).slice(0, 32),
    location: { path: joinPath(repositoryPath, file), lines: { begin: line } },
  });

  const issues = results.flatMap((result) => {
    const problem = problemWithoutFinding(result);
    // The format has no place for a failure without a file.
    const failure =
      problem &&
      issue(result.gate, problem, 'blocker', `${result.project} ${result.gate}`, 'nx.json', 1);
    const found = result.findings.map((finding) =>
      issue(
        finding.rule,
        `${finding.message} ${finding.remedy}`,
        severityOf(finding),
        idOf(finding),
        finding.file,
        finding.line,
      ),
    );
    return failure ? [failure, ...found] : found;
  });
  return toJson(issues);
}
