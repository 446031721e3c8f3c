import { joinPath, type Finding, type Location, type Report } from '#core';
import { toJson } from '../json';
import type { RenderOptions } from '../options';
import { groupedNotes, identifier, problemWithoutFinding } from '../tally';

export function renderSarif(report: Report, { repositoryPath = '.' }: RenderOptions): string {
  const { results, verdict } = report;
  const examples = new Map(
    results.flatMap(({ findings }) => findings.map((finding) => [finding.rule, finding] as const)),
  );
  const ruleIds = [...examples.keys()];
  const idOf = identifier();

  const locate = ({ file, line, column }: Location): object => ({
    physicalLocation: {
      artifactLocation: {
        uri: joinPath(repositoryPath, file).split('/').map(encodeURIComponent).join('/'),
        uriBaseId: '%SRCROOT%',
      },
      region: { startLine: line, startColumn: column },
    },
  });
  const toResult = (finding: Finding, gate: string, project: string): object => ({
    ruleId: finding.rule,
    ruleIndex: ruleIds.indexOf(finding.rule),
    level: finding.blocking ? 'error' : finding.severity === 'low' ? 'note' : 'warning',
    message: message(`${finding.message}\n${finding.remedy}`),
    locations: [locate(finding)],
    relatedLocations: finding.related?.map((other, id) => ({
      id,
      ...locate(other),
      message: message(other.message),
    })),
    partialFingerprints: { 'nxGates/v1': idOf(finding) },
    properties: { gate, project, severity: finding.severity, confidence: finding.confidence },
  });
  const problems = results.flatMap((result) => problemWithoutFinding(result) ?? []);

  const run = {
    tool: {
      driver: {
        name: 'nx-gates',
        rules: [...examples.values()].map(({ rule, why, codes }) => ({
          id: rule,
          shortDescription: { text: rule },
          fullDescription: { text: why },
          help: { text: `Run "nx-gates explain ${rule}" for examples.` },
          properties: { tags: codes },
        })),
      },
    },
    invocations: [
      {
        executionSuccessful: problems.length === 0,
        toolExecutionNotifications: [
          ...problems.map((text) => ({ level: 'error', message: message(text) })),
          ...groupedNotes(report).map((text) => ({ level: 'note', message: message(text) })),
        ],
      },
    ],
    columnKind: 'utf16CodeUnits',
    results: results.flatMap(({ findings, gate, project }) =>
      findings.map((finding) => toResult(finding, gate, project)),
    ),
    properties: {
      verdict,
      baselined: results.reduce((sum, result) => sum + (result.baselined ?? 0), 0),
    },
  };
  const log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [run],
  };
  return toJson(log);
}

/** In a SARIF message, `[text](target)` is a link and `{0}` is a placeholder. */
function message(text: string): { text: string } {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}
