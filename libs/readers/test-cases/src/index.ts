export * from './assertions';
export * from './comments';
export * from './read-tests';
export { lineageOf, titleOf, type TestCase, type TestFile } from './test-case';
