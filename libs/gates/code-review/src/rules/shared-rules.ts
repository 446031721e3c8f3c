import { Code } from '#analysis';
import {
  asRecord,
  checkRules,
  defineRule,
  ignoreRefusal,
  joinPath,
  memoise,
  once,
  uniqueBy,
  type Violation,
} from '#core';
import { isCodeFile, roleInProject, type CodeFile } from '#languages';
import { readJsonObject } from '#readers/build-files';
import { isSettingsFile, readSettings } from '#readers/delivery';
import {
  committedSecret,
  hardcodedSecret,
  isMultiTenant,
  isProductionCode,
  loadTokenScanner,
  notesOnTraces,
  readTexts,
  settingsIn,
  type CodeRule,
  type CommittedFacts,
  type GuardFacts,
  type PathViolation,
  type SecretFacts,
  type TenantFacts,
} from '#rules';
import { guardedHandlersOf, routesOf } from '#system/routes';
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
      async function on(side: Side): Promise<(Found & PathViolation)[]> {
        const found: (Found & PathViolation)[] = await checkRules(
          [rule],
          await factsOf(review, side),
        );
        const edited = new Set(pathsOn(side, review.edits));
        // A change answers for a fault in a file that it left alone only if it lies on the way there.
        return found
          .flatMap((each) => [each, ...(each.otherPaths ?? [])])
          .filter(
            ({ file, flow, related }) =>
              flow ?? [{ file }, ...(related ?? [])].some((place) => edited.has(place.file)),
          );
      }
      const after = await on('after');
      if (after.length === 0) return;
      const fresh = introduced(review, await on('before'), after);
      yield* uniqueBy(fresh, (each) =>
        each.flow ? [each.file, each.line, each.column].join() : each,
      );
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

const NO_CODE = Code.of([]);

/** The whole project, since a value's way from a request runs through files that did not change. */
export const requestFacts = perSide<GuardFacts>(async (review, side) => {
  if (codeEdits(review, 'production').length === 0)
    return { code: NO_CODE, wide: NO_CODE, allRoutes: [], guardedHandlers: () => new Set() };
  const { root, files } = review.context.project;
  const edited = new Set(review.edits.map(({ path }) => path));
  const untouched = files.filter(
    (file) => isCodeFile(file) && !edited.has(file) && roleInProject(root, file) === 'production',
  );
  const own = new Set([...untouched, ...pathsOn(side, codeEdits(review, 'production'))].sort());
  const wide = await review[side].withImports([...own]);
  const code = wide.narrowedTo(wide.files.filter(({ path }) => own.has(path)));
  const manifest = await readJsonObject(
    review[side].snapshot,
    joinPath(root, 'package.json'),
  ).catch(ignoreRefusal);
  const packages = Object.keys({
    ...asRecord(manifest?.dependencies),
    ...asRecord(manifest?.devDependencies),
  });
  const resolve = await review[side].resolver();
  const { allRoutes } = routesOf({ code, wide, root, packages, resolve, isLive: () => true });
  return { code, wide, allRoutes, guardedHandlers: once(() => guardedHandlersOf(wide, allRoutes)) };
});

export async function notesOnFlows(review: Review): Promise<string[]> {
  const isTraced = review.context.options.reviewers.security !== 'off';
  return isTraced ? notesOnTraces((await requestFacts(review, 'after')).wide) : [];
}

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

/** The code that findings quote although it did not change, and the secrets to hide in it. */
export async function quotedElsewhere(
  { edits, after }: Review,
  found: readonly Violation[],
): Promise<{ files: readonly CodeFile[]; secrets: Violation[] }> {
  const edited = new Set(edits.map(({ path }) => path));
  const code = await after.codeOf(found.flatMap(({ file }) => (edited.has(file) ? [] : file)));
  const scanTokens = await loadTokenScanner(code.files);
  return { files: code.files, secrets: await checkRules([hardcodedSecret], { code, scanTokens }) };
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
  ...(await requestFacts(review, side)),
  multiTenant: await hasTenants(review),
}));
