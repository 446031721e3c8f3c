import { asRecord, asStrings, isRecord } from '#core';
import { onLine, wholeNumber, type FileCoverage, type Region } from './report';

// Some versions of Istanbul wrap each file's record.
const unwrap = (entry: unknown): Record<string, unknown> => asRecord(asRecord(entry).data ?? entry);

/** A run that covered no file writes an empty object. */
export function isIstanbul(json: Record<string, unknown>): boolean {
  return Object.values(json).every((entry) => isRecord(unwrap(entry).statementMap));
}

export function parseIstanbul(json: Record<string, unknown>): FileCoverage[] {
  return Object.entries(json).map(([name, entry]) => {
    const { path, statementMap, s, branchMap, b } = unwrap(entry);
    const regions = Object.entries(asRecord(statementMap)).map(([id, place]): Region => {
      const { start, end } = asRecord(place);
      const line = wholeNumber(asRecord(start).line, `a line of ${name}`);
      return {
        key: JSON.stringify([start, end, id]),
        line,
        endLine: Math.max(line, Number(asRecord(end).line) || line),
        weight: 1,
        covered: wholeNumber(asRecord(s)[id], `a count of ${name}`) > 0,
      };
    });
    const branches = Object.entries(asRecord(b)).flatMap(([id, counts]) => {
      const { loc, line } = asRecord(asRecord(branchMap)[id]);
      const at = Number(asRecord(asRecord(loc).start).line ?? line) || 1;
      const arms: unknown[] = Array.isArray(counts) ? counts : [];
      return arms.map((count, arm) => onLine(`${id} ${arm}`, at, Number(count) > 0));
    });
    return { path: asStrings(path)[0] ?? name, unit: 'statements', regions, branches };
  });
}
