import { isAtLeast } from '#core';
import { runGateOn, testRuleExamples } from '#testing';
import { DIMENSIONS } from './dimensions';
import { productionReadiness } from './index';

const cases = DIMENSIONS.flatMap(({ rules }) => rules).map((rule) => [rule.id, rule.examples()]);

async function fires(id, files) {
  const { status, reason, findings } = await runGateOn(productionReadiness, files, {
    strict: true,
  });
  if (status === 'error') throw new Error(reason);
  return findings.some(({ rule }) => rule === id);
}

test('there are 44 dimensions, and each has a rule that runs under every profile', () => {
  const ruled = DIMENSIONS.filter(({ rules }) => rules.some(({ traits }) => !traits?.ring));
  expect(ruled.map(({ number }) => number)).toEqual(Array.from({ length: 44 }, (_, i) => i + 1));
});

test.each(cases)(
  '%s fires in each of its languages, and not on a near-miss',
  async (name, { nearMiss, languages: pairs }) => {
    const seen = { nearMiss: await fires(name, nearMiss) };
    const expected = { nearMiss: false };
    for (const [language, { bad, good }] of Object.entries(pairs)) {
      seen[language] = { bad: await fires(name, bad), good: await fires(name, good) };
      expected[language] = { bad: true, good: false };
    }
    expect(Object.keys(pairs)).not.toEqual([]);
    expect(seen).toEqual(expected);
  },
);

testRuleExamples(productionReadiness, (files) =>
  runGateOn(productionReadiness, files, { strict: true }),
);

test('each rule that can block by default says when, and why', () => {
  const silent = DIMENSIONS.flatMap(({ rules }) => rules).filter(
    ({ severity, confidence = 'verified', blocks }) =>
      isAtLeast(severity, 'high') && confidence === 'verified' && !blocks,
  );
  expect(silent.map(({ id }) => id)).toEqual([]);
});
