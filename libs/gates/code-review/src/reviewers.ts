import type { RuleInfo } from '#core';
import {
  pathTraversal,
  queryInLoop,
  reflectedHtml,
  requestForgery,
  sharedCacheKey,
  shellInterpolation,
  sqlInterpolation,
  swallowedError,
  tenantFromRequest,
  tlsUnverified,
  unboundedConcurrency,
  uncheckedAssertion,
  useBeforeErrorCheck,
  weakHash,
  type CodeRule,
  type GuardFacts,
} from '#rules';
import { codeEdits, type Review } from './change/review';
import { reviewerFinding } from './outside/rule';
import { commentedOutCode } from './rules/commented-code';
import { changedExport, removedExport } from './rules/consequences';
import { copiedBlock } from './rules/copied-block';
import { fileTooLong } from './rules/file-length';
import { importCycle } from './rules/import-cycle';
import { focusedTest, skippedTest } from './rules/marked-tests';
import { orphanedCode } from './rules/orphaned-code';
import { removedAssertion } from './rules/removed-assertion';
import type { ReviewRule } from './rules/review-rule';
import { bypassedLibrary, sharedLibrariesOf } from './rules/shared-libraries';
import {
  hasTenants,
  onBothSides,
  productionCode,
  requestFacts,
  SECRET_RULES,
  tenantFacts,
} from './rules/shared-rules';
import { undeclaredImport } from './rules/undeclared-import';
import { untestedChange } from './rules/untested-change';

export interface Reviewer {
  name: string;
  rules: ReviewRule[];
  /** Why it has nothing to look at in this change. */
  skips?(review: Review): string | undefined | Promise<string | undefined>;
}

const shared = (...rules: CodeRule[]): ReviewRule[] =>
  rules.map((rule) => onBothSides(rule, productionCode));

/** What is not worth listing in old code is worth a word while its author is still there. */
const warningOfEach = <Facts>(rule: CodeRule<Facts>): CodeRule<Facts> => ({
  ...rule,
  async *check(facts) {
    for await (const found of rule.check(facts))
      yield found.standing === 'optional' ? { ...found, standing: 'house' } : found;
  },
});
const traced = (...rules: CodeRule<GuardFacts>[]): ReviewRule[] =>
  rules.map((rule) => onBothSides(rule, requestFacts));

const withoutCode = (review: Review): string | undefined =>
  codeEdits(review, 'production', 'test', 'tooling', 'generated').length > 0
    ? undefined
    : 'no Go, TypeScript or JavaScript changed';
const withoutProductionCode = (review: Review): string | undefined =>
  codeEdits(review, 'production').length > 0 ? undefined : 'no production code changed';

export const BUILT_IN: readonly Reviewer[] = [
  {
    name: 'code',
    rules: [
      fileTooLong,
      copiedBlock,
      commentedOutCode,
      ...shared(warningOfEach(swallowedError)),
      undeclaredImport,
      importCycle,
    ],
    skips: (review) =>
      review.edits.some(({ path }) => /(package\.json|go\.mod)$/.test(path))
        ? undefined
        : withoutCode(review),
  },
  {
    name: 'security',
    rules: [
      ...SECRET_RULES,
      ...traced(
        sqlInterpolation,
        warningOfEach(shellInterpolation),
        pathTraversal,
        reflectedHtml,
        requestForgery,
        weakHash,
      ),
      ...shared(tlsUnverified),
    ],
  },
  {
    name: 'tests',
    rules: [untestedChange, skippedTest, focusedTest, removedAssertion],
    skips: withoutCode,
  },
  {
    name: 'nil-safety',
    rules: [...traced(uncheckedAssertion), ...shared(useBeforeErrorCheck)],
    skips: withoutProductionCode,
  },
  { name: 'consequences', rules: [removedExport, changedExport], skips: withoutCode },
  { name: 'dead-code', rules: [orphanedCode], skips: withoutCode },
  {
    name: 'performance',
    rules: traced(warningOfEach(queryInLoop), warningOfEach(unboundedConcurrency)),
    skips: withoutProductionCode,
  },
  {
    name: 'multi-tenant',
    rules: [onBothSides(tenantFromRequest, tenantFacts), onBothSides(sharedCacheKey, tenantFacts)],
    skips: async (review) =>
      withoutProductionCode(review) ??
      ((await hasTenants(review)) ? undefined : 'the project has no MULTI_TENANT setting'),
  },
  {
    name: 'shared-libraries',
    rules: [bypassedLibrary],
    skips: (review) =>
      withoutProductionCode(review) ??
      (sharedLibrariesOf(review).length > 0 ? undefined : 'none is configured'),
  },
];

export const RULES: readonly RuleInfo[] = [
  ...BUILT_IN.flatMap(({ rules }) => rules),
  reviewerFinding,
];
