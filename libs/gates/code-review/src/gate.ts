import {
  checkRules,
  GateFacts,
  type CheckRow,
  type Finding,
  type Gate,
  type GateOutcome,
} from '#core';
import { maskViolations, type Unmasked } from '#rules';
import { isRing, type Review } from './change/review';
import { builtInSource, detailsOf } from './details';
import { FACTS } from './facts';
import type { CodeReviewOptions, ConfiguredReviewer } from './options';
import type { BuiltInResult, Consulted } from './outside/consult';
import { BUILT_IN, RULES } from './reviewers';
import { notesOnFlows, quotedElsewhere, secretsOn } from './rules/shared-rules';

/** No rule can do this one's work, so its absence is shown. */
const NEEDS_JUDGEMENT = 'business-logic';

export const gate: Gate<CodeReviewOptions> = {
  async run(context): Promise<GateOutcome> {
    const review = await new GateFacts(FACTS, context).get('review');
    const { edits, notes } = review;
    if (edits.length === 0)
      return { violations: [], judged: [], skipped: 'No text file changed since the merge base.' };

    const { found, rows } = await runBuiltIn(review);
    const quoted = await quotedElsewhere(review, found);
    const { violations, sourceOf, mask } = await maskViolations(
      found,
      [
        ...(await secretsOn(review, 'after')),
        ...(await secretsOn(review, 'before')),
        ...quoted.secrets,
      ],
      [
        ...edits.flatMap(({ before }) => before ?? []),
        ...edits.flatMap(({ after }) => after ?? []),
        ...quoted.files,
      ],
    );

    async function conclude(findings: readonly Finding[]): Promise<Partial<GateOutcome>> {
      const { rows: asked, ...outside } = await runConfigured(
        review,
        { violations, findings },
        mask,
      );
      const all = [...rows, ...asked];
      const isIdle = all.every(({ status }) => status === 'skip');
      return {
        ...outside,
        ...(isIdle && { skipped: 'No reviewer had anything to look at.' }),
        details: (left) => detailsOf(review, all, left, mask),
      };
    }

    return {
      violations,
      sourceOf: (file, line) =>
        [...edits, ...quoted.files].some(({ path }) => path === file)
          ? sourceOf?.(file, line)
          : undefined,
      notes: [...notes, ...(await notesOnFlows(review))],
      demandsAll: isRing(review),
      judged: edits
        .filter(({ after }) => after?.text.includes('gates-ignore'))
        .map(({ path }) => path),
      // Once its change is merged, a finding is no longer new, and its comment is not stale for that.
      rulesNotRun: RULES.map(({ id }) => id),
      conclude,
    };
  },
};

async function runBuiltIn(review: Review): Promise<{ found: Unmasked[]; rows: CheckRow[] }> {
  const { options, workspace } = review.context;
  const found: Unmasked[] = [];
  const rows = await Promise.all(
    BUILT_IN.map(async (reviewer): Promise<CheckRow> => {
      const { name } = reviewer;
      const rules = reviewer.rules.filter(({ id }) => workspace.config.rules.get(id) !== 'off');
      const isOff = options.reviewers[name] === 'off' || rules.length === 0;
      const reason = isOff ? 'switched off in the config' : await reviewer.skips?.(review);
      if (reason !== undefined) return { name, status: 'skip', reason };
      for (const violation of await checkRules(rules, { review }))
        found.push({ ...violation, sources: [builtInSource(name)] });
      return { name, status: 'pass' };
    }),
  );
  return { found, rows };
}

async function runConfigured(
  review: Review,
  builtIn: BuiltInResult,
  mask: (text: string) => string,
): Promise<Consulted> {
  const { options, commands } = review.context;
  const entries = Object.entries(options.reviewers);
  const reviewers = entries.filter(
    (entry): entry is [string, ConfiguredReviewer] => entry[1] !== 'off',
  );
  const skip = (name: string, reason: string): CheckRow => ({ name, status: 'skip', reason });
  const idle = [
    ...entries
      .filter(([name, value]) => value === 'off' && !BUILT_IN.some((each) => each.name === name))
      .map(([name]) => skip(name, 'switched off in the config')),
    ...(entries.some(([name]) => name === NEEDS_JUDGEMENT)
      ? []
      : [skip(NEEDS_JUDGEMENT, 'it needs judgement, and no command is configured')]),
  ];
  if (reviewers.length === 0 || commands.describeOnly)
    return {
      rows: [
        ...reviewers.map(([name]) => skip(name, 'only a check of the working tree asks it')),
        ...idle,
      ],
    };
  const consulted = await (
    await import('./outside/consult.js')
  ).consult(review, reviewers, builtIn, mask);
  return { ...consulted, rows: [...consulted.rows, ...idle] };
}
