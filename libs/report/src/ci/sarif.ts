import { gzipSync } from 'node:zlib';
import {
  count,
  joinPath,
  memoiseText,
  SEVERITIES,
  type Finding,
  type Location,
  type Range,
  type Report,
} from '#core';
import { toJson } from '../json';
import type { RenderOptions } from '../options';
import { scoreLines } from '../readiness/audit';
import { groupedNotes, identifier, problemWithoutFinding } from '../tally';

/** GitHub rejects an upload past the first two, and past the others it rejects it or cuts it. */
const GITHUB_LIMITS = {
  results: 25_000,
  gzippedBytes: 10_000_000,
  locations: 100,
  tags: 10,
  descriptionLength: 1024,
};

interface Entry {
  finding: Finding;
  gate: string;
  project: string;
  partialFingerprints: Record<string, string>;
}

export function renderSarif(report: Report, options: RenderOptions): string {
  const entries = entriesOf(report);
  const gravestFirst = entries.toSorted(({ finding: a }, { finding: b }) => rankOf(a) - rankOf(b));
  for (let room = Math.min(entries.length, GITHUB_LIMITS.results); ;) {
    const cut = new Set(gravestFirst.slice(room));
    const kept = entries.filter((entry) => !cut.has(entry));
    const text = toJson(logOf(report, kept, [...cut], options));
    const bytes = gzipSync(text).length;
    if (bytes <= GITHUB_LIMITS.gzippedBytes || room === 0) return text;
    room = Math.floor((0.95 * room * GITHUB_LIMITS.gzippedBytes) / bytes);
  }
}

function rankOf({ blocking, severity }: Finding): number {
  return (blocking ? 0 : SEVERITIES.length) + SEVERITIES.indexOf(severity);
}

function entriesOf({ results }: Report): Entry[] {
  const idOf = identifier();
  // GitHub reads only the second key, beside the path, so a twin in another file must not change it.
  const identifierIn = memoiseText(identifier);
  return results.flatMap(({ findings, gate, project }) =>
    findings.map((finding) => ({
      finding,
      gate,
      project,
      partialFingerprints: {
        'nxGates/v1': idOf(finding),
        primaryLocationLineHash: identifierIn(finding.file)(finding),
      },
    })),
  );
}

function describeCut(cut: readonly Entry[]): string {
  const blocking = cut.filter(({ finding }) => finding.blocking).length;
  return `Left out to fit GitHub's limits: the ${count(cut.length, 'mildest finding')} (${blocking} blocking). The JSON report has them all.`;
}

function logOf(
  report: Report,
  kept: readonly Entry[],
  cut: readonly Entry[],
  { repositoryPath = '.' }: RenderOptions,
): object {
  const { results, verdict } = report;
  const examples = new Map(kept.map(({ finding }) => [finding.rule, finding]));
  const ruleIds = [...examples.keys()];

  const locate = ({
    file,
    line,
    column,
    endLine,
    endColumn,
  }: Location & Partial<Range>): object => ({
    physicalLocation: {
      artifactLocation: {
        uri: joinPath(repositoryPath, file).split('/').map(encodeURIComponent).join('/'),
        uriBaseId: '%SRCROOT%',
      },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  });
  const toResult = ({ finding, gate, project, partialFingerprints }: Entry): object => ({
    ruleId: finding.rule,
    ruleIndex: ruleIds.indexOf(finding.rule),
    level: finding.blocking ? 'error' : finding.severity === 'low' ? 'note' : 'warning',
    message: message(`${finding.message}\n${finding.remedy}`),
    locations: [locate(finding)],
    relatedLocations: finding.related?.slice(0, GITHUB_LIMITS.locations - 1).map((other, id) => ({
      id,
      ...locate(other),
      message: message(other.message),
    })),
    codeFlows: finding.flow && [
      {
        threadFlows: [
          {
            locations: finding.flow.map((step) => ({
              location: { ...locate(step), message: message(step.message) },
            })),
          },
        ],
      },
    ],
    partialFingerprints,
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
          fullDescription: { text: why.slice(0, GITHUB_LIMITS.descriptionLength) },
          help: { text: `Run "nx-gates explain ${rule}" for examples.` },
          properties: { tags: codes.slice(0, GITHUB_LIMITS.tags) },
        })),
      },
    },
    invocations: [
      {
        executionSuccessful: problems.length === 0,
        toolExecutionNotifications: [
          ...problems.map((text) => ({ level: 'error', message: message(text) })),
          ...(cut.length > 0 ? [{ level: 'warning', message: message(describeCut(cut)) }] : []),
          ...[...scoreLines(results), ...groupedNotes(report)].map((text) => ({
            level: 'note',
            message: message(text),
          })),
        ],
      },
    ],
    columnKind: 'utf16CodeUnits',
    results: kept.map(toResult),
    properties: {
      verdict,
      baselined: results.reduce((sum, result) => sum + (result.baselined ?? 0), 0),
      ...(cut.length > 0 && { omitted: cut.length }),
    },
  };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [run],
  };
}

/** In a SARIF message, `[text](target)` is a link and `{0}` is a placeholder. */
function message(text: string): { text: string } {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}
