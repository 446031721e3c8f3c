import fs from 'node:fs';
import { asRecord, decodeText, GatesError, isRecord, messageOf, type Report } from '#core';

const REMEDY = 'Give --compare a report that was written with --format json.';

export function readEarlierReport(file: string): Report {
  let parsed: unknown;
  try {
    parsed = JSON.parse(decodeText(fs.readFileSync(file), file).text);
  } catch (error) {
    throw new GatesError(`${file} cannot be read: ${messageOf(error)}`, REMEDY);
  }
  const { schemaVersion, results } = asRecord(parsed);
  const valid =
    schemaVersion === 1 &&
    Array.isArray(results) &&
    results.every((result) => isRecord(asRecord(result).details));
  if (!valid) throw new GatesError(`${file} is not a report of nx-gates.`, REMEDY);
  return parsed as Report;
}
