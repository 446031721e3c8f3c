export * from './merge';
export * from './parse-report';
export type { FileCoverage, Region, SuiteFailure, TestReport, TestResult } from './report';
