import { checkRules, defineRule, memoise, once, type Violation } from '#core';
import { isCodeFile } from '#languages';
import { type Code } from '#analysis';
import { isSettingsFile, readSettings } from '#readers/delivery';
import {
  committedSecret,
  hardcodedSecret,
  isMultiTenant,
  isProductionCode,
  loadTokenScanner,
  readTexts,
  settingsIn,
  type CodeRule,
  type CommittedFacts,
  type SecretFacts,
  type TenantFacts,
} from '#rules';
import { introduced } from '../change/introduced';
import { codeEdits, pathsOn, type Review, type Side } from '../change/review';
import type { Found, ReviewRule } from './review-rule';

type FactsOf<Facts> = (review: Review, side: Side) => Promise<Facts>;

/** A rule of the readiness audit, run on both sides of the change. */
export function onBothSides<Facts>(rule: CodeRule<Facts>, factsOf: FactsOf<Facts>): ReviewRule {
  return defineRule({
    ...rule,
    id: rule.id.replace('readiness/', 'review/'),
    twin: rule.id,
    needs: ['review'],
    async *check({ review }) {
      const on = async (side: Side): Promise<Found[]> =>
        checkRules([rule], await factsOf(review, side));
      const after = await on('after');
      if (after.length > 0) yield* introduced(review, await on('before'), after);
    },
  });
}

function perSide<Facts>(read: FactsOf<Facts>): FactsOf<Facts> {
  const sides = memoise((review: Review) => ({
    before: once(() => read(review, 'before')),
    after: once(() => read(review, 'after')),
  }));
  return (review, side) => sides(review)[side]();
}

export const productionCode = perSide<{ code: Code }>(async (review, side) => ({
  code: await review[side].codeOf(pathsOn(side, codeEdits(review, 'production'))),
}));

const secretFacts = perSide<SecretFacts & CommittedFacts>(async (review, side) => {
  const all = review.edits.flatMap((edit) => edit[side] ?? []);
  // Manuals show made-up keys, as tests do.
  const texts = all
    .filter((text) => !isProductionCode(text))
    .map((text) =>
      /\.(mdx?|txt|rst)$/.test(text.path) ? { ...text, role: 'test' as const } : text,
    );
  return {
    ...(await productionCode(review, side)),
    texts,
    settings: await settingsIn(texts),
    scanTokens: await loadTokenScanner(all),
  };
});

export const SECRET_RULES = [
  onBothSides(hardcodedSecret, secretFacts),
  onBothSides(committedSecret, secretFacts),
];

/** Every secret on either side, new or not. None may be quoted, or sent to a reviewer. */
export async function secretsOn(review: Review, side: Side): Promise<Violation[]> {
  const rules: CodeRule<SecretFacts & CommittedFacts>[] = [hardcodedSecret, committedSecret];
  return checkRules(rules, await secretFacts(review, side));
}

/** Whether the project is multi-tenant. The sign of that may be in a file that did not change. */
export const hasTenants = memoise(async ({ context: { project }, after }: Review) => {
  const candidates = project.files.filter((file) => isCodeFile(file) || isSettingsFile(file));
  const found = await after.matching(candidates, (text) => /MULTI_?TENAN/.test(text));
  const texts = await readTexts(after.snapshot, project.root, found, []);
  const settings = texts.filter(({ path }) => isSettingsFile(path));
  return isMultiTenant(
    await after.codeOf(texts.filter(isProductionCode).map(({ path }) => path)),
    (await Promise.all(settings.map(({ path, text }) => readSettings(path, text)))).flat(),
  );
});

export const tenantFacts = perSide<TenantFacts>(async (review, side) => ({
  ...(await productionCode(review, side)),
  multiTenant: await hasTenants(review),
}));
