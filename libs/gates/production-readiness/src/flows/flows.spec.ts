import { FLOW_CASES, verdictOf } from '../testing/flows';

test.each(FLOW_CASES)('$rule $verdict: $code', async ({ rule, verdict, files }) => {
  expect(await verdictOf(rule, files)).toBe(verdict);
});
