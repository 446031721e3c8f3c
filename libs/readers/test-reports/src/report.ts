/** Code that ran as a whole, or not at all. */
export interface Region {
  /** Tells it from the file's other regions, in every report of the same format. */
  key: string;
  line: number;
  endLine: number;
  /** How many statements, or lines, it counts for. */
  weight: number;
  covered: boolean;
}

export interface FileCoverage {
  /** As the report has it: absolute, relative, or a Go import path. */
  path: string;
  /** Other paths that the report says it may mean. */
  alternatives?: string[];
  unit: 'statements' | 'lines';
  regions: Region[];
  /** Left out where the format has none. */
  branches?: Region[];
}

export interface TestResult {
  /** The names of its suites, then its own. */
  names: string[];
  status: 'passed' | 'failed' | 'skipped';
  /** Its file or its Go package, as the report has it. */
  origin?: string;
  line?: number;
  /** What a failure printed. */
  output?: string;
}

/** A test file or package that failed outside any test, as when it does not compile. */
export interface SuiteFailure {
  origin: string;
  output: string;
}

/** What one report file holds. */
export interface TestReport {
  coverage?: FileCoverage[];
  results?: TestResult[];
  suiteFailures?: SuiteFailure[];
}

/** Thrown by a format's parser, and given the file's name by its caller. */
export class Damaged extends Error {}

export function wholeNumber(value: unknown, what: string): number {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number)) return number;
  throw new Damaged(`${what} is not a whole number`);
}

export function onLine(key: string, line: number, covered: boolean): Region {
  return { key, line, endLine: line, weight: 1, covered };
}
