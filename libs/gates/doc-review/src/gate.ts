import {
  applyPolicy,
  applyRules,
  count,
  touchedPaths,
  type Gate,
  type GateContext,
  type GateOutcome,
} from '#core';
import { isArchivedSpec } from '#readers/specs';
import { isMarkdown } from './files';
import { docReview } from './index';
import { isToMissingCompanion } from './left-to-spec-check';
import { followLinks } from './links/follow-links';
import { DEPTHS, type DocReviewOptions } from './options';
import { disturbedPaths, findReferrers } from './reach';
import { linksAstray, readAll } from './read-documents';
import type { FullRule, QuickReview, QuickRule } from './review';
import { FULL_RULES, QUICK_RULES } from './rules';
import { tooManyWarnings } from './rules/run';
import { loadSettings, withOverride } from './settings';

/** Markdown here is a test's input or its expected output, and is often faulty on purpose. */
const TEST_DATA = /(^|\/)(testdata|__fixtures__|__snapshots__|tests?\/(\w+\/)?fixtures)\//;

type Context = GateContext<DocReviewOptions>;

export const gate: Gate<DocReviewOptions> = {
  async run(context) {
    const outcome = await review(context);
    const { maxWarnings } = context.options;
    if (maxWarnings === undefined || context.committing) return outcome;

    // What is suppressed or switched off must not count.
    const { findings } = await applyPolicy(docReview, outcome, context);
    const warnings = findings.filter(({ blocking }) => !blocking);
    const [first] = warnings;
    if (!first || warnings.length <= maxWarnings) return outcome;
    const message = `${context.project.name} has ${count(warnings.length, 'warning')}, and maxWarnings allows ${maxWarnings}.`;
    const excess = { rule: tooManyWarnings, file: first.file, message };
    return { ...outcome, violations: [...outcome.violations, excess] };
  },
};

async function review(context: Context): Promise<GateOutcome> {
  const { workspace, project, options, scope } = context;
  const { snapshot, config } = workspace;
  const depth = context.committing ? 'quick' : options.scope;
  const runs = (rule: QuickRule | FullRule): boolean =>
    DEPTHS.indexOf(rule.depth) <= DEPTHS.indexOf(depth) &&
    (options.focus?.includes(rule.area) ?? true) &&
    config.rules.get(rule.id) !== 'off';
  const [quickRules, fullRules] = [QUICK_RULES.filter(runs), FULL_RULES.filter(runs)];
  if (quickRules.length + fullRules.length === 0)
    return { violations: [], judged: [], skipped: `No rule of the ${depth} scope is in focus.` };

  const owned = project.files.filter(isMarkdown);
  const settings = await loadSettings(snapshot, owned);
  const isWanted = (file: string): boolean =>
    !settings(file).some((each) => each.ignores(file)) &&
    !isArchivedSpec(file) &&
    !TEST_DATA.test(file);
  // A symbolic link is judged where its target is stored, since its links start from there.
  const isJudged = (file: string): boolean => isWanted(file) && !snapshot.isOpaque(file);
  const judged = context.files.filter(isJudged);
  const astray = await linksAstray(
    snapshot,
    context.files.filter((file) => snapshot.isOpaque(file) && isWanted(file)),
  );
  const disturbed = await disturbedPaths(
    'changed' in scope ? touchedPaths(scope.changed) : [],
    workspace,
  );
  const inScope = new Set(judged);
  const referrers = (await findReferrers(disturbed, context)).filter(
    (file) => !inScope.has(file) && isJudged(file),
  );
  if (judged.length === 0 && referrers.length === 0 && context.files.length > 0)
    return {
      violations: astray,
      judged,
      skipped: 'Its documents are ignored, or are symbolic links.',
    };

  const { documents, unreadable } = await readAll(snapshot, judged);
  const incoming = await followLinks((await readAll(snapshot, referrers)).documents, context);
  const links = [
    ...(await followLinks(documents, context)),
    ...incoming.filter(({ target }) => target.lookedAt.some((path) => disturbed.has(path))),
  ].filter((link) => !isToMissingCompanion(link, context));
  const facts: QuickReview = { snapshot, documents, links };
  const full =
    fullRules.length > 0
      ? await (
          await import('./full-review.js')
        ).reviewFully(fullRules, facts, context, {
          settings,
          disturbed,
          project: (await readAll(snapshot, owned.filter(isJudged))).documents,
        })
      : undefined;

  const violations = [
    ...unreadable,
    ...astray,
    ...applyRules(quickRules, facts),
    ...(full?.violations ?? []),
  ];
  const outside = links.filter(({ target }) => target.kind === 'outside').length;
  return {
    violations: violations.flatMap((violation) => withOverride(violation, settings)),
    // Policy reads these files again, for their comments. That is a tenth of a run on all of them.
    judged: documents.filter(({ text }) => text.includes('gates-ignore')).map(({ file }) => file),
    notes: [
      ...(outside ? [`Not checked: ${count(outside, 'link')} out of the workspace.`] : []),
      ...(full?.notes ?? []),
    ],
    rulesNotRun: [
      ...[...QUICK_RULES, ...FULL_RULES].filter((rule) => !runs(rule)).map(({ id }) => id),
      ...(full?.rulesNotRun ?? []),
    ],
    details: {
      headline: `${count(judged.length, 'document')}, ${count(links.length, 'local link')}`,
      scope: depth,
      documents: judged.length,
      links: links.length,
      ...full?.details,
    },
  };
}
