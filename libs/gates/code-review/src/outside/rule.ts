import { defineRule, type Example, type Rule, type Violation } from '#core';

const answering = (findings: string): Example => ({
  '.gates/config.yaml':
    'gates:\n  code-review:\n    reviewers:\n      business-logic: { command: node review.cjs }\n',
  'review.cjs': `console.log(JSON.stringify({ findings: [${findings}] }));\n`,
  'src/total.ts': 'export const total = goods - shipping;\n',
});

export const reviewerFinding: Rule<{ claims: readonly Violation[] }> = defineRule({
  id: 'review/reviewer-finding',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'A reviewer that you configured found something. It sets the severity.',
  why: 'Your team asked for this review, so its critical, high and medium findings block.',
  remedy: 'Mend it, or say in a gates-ignore comment why the reviewer is wrong.',
  blocks: 'From medium up, where its file and line exist. The team chose that reviewer.',
  examples: () => ({
    bad: answering(
      "{ file: 'src/total.ts', line: 1, severity: 'high', message: 'Shipping is subtracted.' }",
    ),
    good: answering(''),
  }),
  needs: ['claims'],
  check: ({ claims }) => claims,
});
