import fs from 'node:fs';
import path from 'node:path';
import { asRecord, decodeText, GatesError, LIMITS } from '#core';
import { parseCobertura } from './cobertura';
import { parseGoProfile } from './go-profile';
import { parseGoResults } from './go-results';
import { isIstanbul, parseIstanbul } from './istanbul';
import { parseJestResults } from './jest-results';
import { parseJunit } from './junit';
import { parseLcov } from './lcov';
import { Damaged, type TestReport } from './report';
import { parseXml } from './xml';

const GO_EVENT =
  /^(\{("(Time|ImportPath)":"[^"]*",)?"Action":"|FAIL\s+\S+ \[(build|setup) failed\])/m;

/** Reports are build output, which a snapshot leaves out. So they alone are read from the disk. */
export function readReport(folder: string, file: string): TestReport | undefined {
  const absolute = path.join(folder, file);
  if (fs.statSync(absolute).size <= LIMITS.reportBytes)
    return parseReport(file, fs.readFileSync(absolute));
  throw new GatesError(
    `${file} is larger than the limit of ${LIMITS.reportBytes / 2 ** 20} MiB for a report.`,
    'Have the tests write several reports, or a shorter format such as lcov.',
  );
}

/** Reads a report of coverage or of test results, by its content. Undefined for any other file. */
export function parseReport(name: string, bytes: Buffer): TestReport | undefined {
  try {
    return parse(decodeText(bytes, name).text.trimStart());
  } catch (error) {
    if (!(error instanceof Damaged)) throw error;
    throw new GatesError(`${name} is damaged: ${error.message}.`, 'Run the tests again.');
  }
}

function parse(text: string): TestReport | undefined {
  const head = text.slice(0, 4000);
  if (/^mode: (set|count|atomic)\b/.test(head)) return { coverage: parseGoProfile(text) };
  if (/^(TN|SF):/.test(head)) return { coverage: parseLcov(text) };
  if (GO_EVENT.test(head)) return parseGoResults(text);
  if (head.startsWith('{')) return fromJson(text);
  if (!head.startsWith('<') || !/<(coverage|testsuites?)\b/.test(head)) return undefined;

  const root = parseXml(text);
  if (root?.name.startsWith('testsuite')) return { results: parseJunit(root) };
  // Clover's root has the same name.
  const isCobertura = root?.children.some(({ name }) => name === 'packages');
  return root && isCobertura ? { coverage: parseCobertura(root) } : undefined;
}

function fromJson(text: string): TestReport | undefined {
  let json: Record<string, unknown>;
  try {
    json = asRecord(JSON.parse(text));
  } catch {
    throw new Damaged('it is not valid JSON');
  }
  if (Array.isArray(json.testResults)) return parseJestResults(json);
  return isIstanbul(json) ? { coverage: parseIstanbul(json) } : undefined;
}
