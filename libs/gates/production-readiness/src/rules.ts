import { once, type RuleInfo, type Snapshot } from '#core';
import { goService, inFamily } from '#rules';
import type { Dimension, ReadinessRule } from './dimension';
import { DIMENSIONS } from './dimensions';
import { CUSTOM_RULES_FOLDER, FAMILY } from './judged-files';

/** A rule with its id, and the number of the dimension that it counts in. */
export interface PlacedRule {
  info: RuleInfo;
  rule: Pick<ReadinessRule, 'check' | 'hardGate' | 'ring' | 'asksFor'>;
  dimension: Dimension['number'];
}

const minimum = (score: number): string =>
  `gates:\n  production-readiness:\n    minScore: ${score}\n`;

export const scoreTooLow = inFamily(FAMILY, {
  name: 'score-below-minimum',
  severity: 'high',
  summary: 'The score is below the minScore option.',
  why: 'The team has set a floor for this project.',
  remedy: "Mend the findings that cost most. The audit's roadmap lists them in order.",
  cases: () => ({
    any: {
      bad: { ...goService(), '.gates/config.yaml': minimum(95) },
      good: { ...goService(), '.gates/config.yaml': minimum(50) },
    },
    nearMiss: goService(),
  }),
  check: () => [],
});
scoreTooLow.neverHidden = 'Lower minScore instead.';

const builtIn = once(() =>
  DIMENSIONS.flatMap(({ number, rules }) =>
    rules.map((rule): PlacedRule => ({ info: inFamily(FAMILY, rule), rule, dimension: number })),
  ),
);

export async function placedRules(snapshot: Snapshot | undefined): Promise<PlacedRule[]> {
  if (!snapshot?.hasDirectory(CUSTOM_RULES_FOLDER)) return builtIn();
  const { loadCustomRules } = await import('./custom/load-custom-rules.js');
  return [...builtIn(), ...(await loadCustomRules(snapshot))];
}

export async function rulesIn(snapshot: Snapshot | undefined): Promise<RuleInfo[]> {
  return [...(await placedRules(snapshot)).map(({ info }) => info), scoreTooLow];
}
