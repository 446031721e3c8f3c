import { defineRule, type Rule, type RuleInfo, type Snapshot } from '#core';
import type { ReadinessAudit } from '#report';
import { goService } from '#rules';
import { customRules } from './custom';
import { DIMENSIONS } from './dimensions/index';
import type { ReadinessFacts, ReadinessRule } from './readiness-facts';

const minimum = (score: number): string =>
  `gates:\n  production-readiness:\n    minScore: ${score}\n`;

interface ScoreFacts extends Pick<ReadinessFacts, 'anchor' | 'options'> {
  audit: ReadinessAudit;
}

export const scoreTooLow: Rule<ScoreFacts> = defineRule({
  id: 'readiness/score-below-minimum',
  severity: 'high',
  summary: 'The score is below the minScore option.',
  why: 'The team has set a floor for this project.',
  remedy: "Mend the findings that cost most. The audit's roadmap lists them in order.",
  neverHidden: 'Lower minScore instead.',
  blocks: 'Always, since the team set the floor itself.',
  examples: () => ({
    bad: { ...goService(), '.gates/config.yaml': minimum(95) },
    good: { ...goService(), '.gates/config.yaml': minimum(50) },
  }),
  needs: ['anchor', 'audit', 'options'],
  *check({ anchor, audit: { points, outOf, percent }, options: { minScore } }) {
    if (minScore === undefined || points * 100 >= minScore * outOf) return;
    const message = `The score is ${percent}%, and minScore is ${minScore}.`;
    yield { file: anchor, message, subject: `${points}/${outOf}` };
  },
});

/** The built-in rules that count in a dimension. */
export const SCORED_RULES = DIMENSIONS.flatMap(({ number: dimension, rules }) =>
  rules.map((rule): ReadinessRule => ({ ...rule, traits: { ...rule.traits, dimension } })),
);

export async function rulesIn(snapshot: Snapshot | undefined): Promise<RuleInfo[]> {
  return [...SCORED_RULES, ...(await customRules.in(snapshot)), scoreTooLow];
}
