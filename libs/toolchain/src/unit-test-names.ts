/** The names of targets and scripts that run unit tests, best first. */
export const UNIT_TEST_NAMES = ['test-unit', 'test:unit', 'unit-test', 'unit:test', 'test'];
