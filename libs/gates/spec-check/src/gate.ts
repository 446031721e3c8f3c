import {
  count,
  listSome,
  touchedPaths,
  unique,
  type Gate,
  type GateContext,
  type RuleViolation,
} from '#core';
import {
  catalogOf,
  driftCachePathOf,
  LEAST_SCORE,
  readSpecs,
  scoresOf,
  type SpecDocument,
  type SpecIndex,
} from '#readers/specs';
import type { ContractOutcome } from './contracts';
import { measureDrift } from './drift/measure-drift';
import { reachOf, type Reach } from './reach';
import type { Review } from './review';
import { DOCUMENT_RULES } from './rules/document-rules';
import { adviceFor } from './rules/scores';
import { documentsAround, ownSpecFiles } from './scan';

const MOST_SCORE_NOTES = 10;

export const gate: Gate<object> = {
  async run(context) {
    const { workspace, project, fixing } = context;
    const { snapshot } = workspace;
    const { changed, dependents, causes } = await whatToJudge(context);
    const ids = [...changed, ...dependents];
    // A fix that renames an ID must see every use of it.
    const needed = fixing ? undefined : await documentsAround(snapshot, catalogOf(workspace), ids);
    const index = await readSpecs(workspace, needed);
    const owned = new Set(project.files);
    const judged = index.documents.filter(({ id, file }) => owned.has(file) && ids.includes(id));
    if (judged.length === 0)
      return { violations: [], judged: [], skipped: 'No spec document is in scope.' };

    const inFull = judged.filter(({ id }) => changed.has(id));
    const contracts = await checkPairs(inFull, index, context);
    const reviews = await Promise.all(
      judged.map(async (document): Promise<Review> => {
        const isValid = !contracts.invalid?.includes(document.companion ?? '');
        const scores = changed.has(document.id) ? scoresOf(document, index, isValid) : [];
        const drift = await measureDrift(document, index, context);
        return { document, index, snapshot, judged, scores, drift };
      }),
    );
    const violations = reviews.flatMap((review) =>
      violationsIn(review, changed.has(review.document.id) ? undefined : causes),
    );
    const full = reviews.filter(({ document }) => changed.has(document.id));
    return {
      violations: [...violations, ...contracts.violations],
      judged: inFull.flatMap(({ files }) => files),
      notes: [...(contracts.notes ?? []), ...(context.committing ? [] : notesOn(full))],
      rulesNotRun: contracts.rulesNotRun,
      details: { headline: headlineOf(judged), documents: full.map(describe) },
    };
  },
};

async function whatToJudge(context: GateContext<object>): Promise<Reach> {
  const { scope, files } = context;
  const inScope = new Set(files);
  const named = ownSpecFiles(context).filter(
    (spec) => inScope.has(spec.file) || inScope.has(driftCachePathOf(spec) ?? ''),
  );
  const reach = await ('changed' in scope
    ? reachOf(touchedPaths(scope.changed), context)
    : { changed: new Set<string>(), dependents: new Set<string>(), causes: new Set<string>() });
  for (const { id } of named) reach.changed.add(id);
  return reach;
}

async function checkPairs(
  documents: readonly SpecDocument[],
  index: SpecIndex,
  context: GateContext<object>,
): Promise<ContractOutcome> {
  if (!documents.some(({ layer, companion }) => layer === 'CTR' || companion !== undefined))
    return { violations: [] };
  const { checkContracts } = await import('./contracts/index.js');
  return checkContracts({
    snapshot: context.workspace.snapshot,
    index,
    documents,
    sinceBase: () => context.sinceBase(),
    committing: context.committing ?? false,
  });
}

/** Given `onlyFrom`, it keeps what those changes may have caused. */
function violationsIn(review: Review, onlyFrom?: ReadonlySet<string>): RuleViolation[] {
  return DOCUMENT_RULES.flatMap((rule) =>
    Array.from(rule.check(review)).flatMap(({ causes = [], excused, ...violation }) => {
      if (onlyFrom && !causes.some((cause) => onlyFrom.has(cause))) return [];
      // A warning in the baseline must not hide the error that it becomes with a higher status.
      const { subject, message } = violation;
      return { ...violation, rule, subject: excused ? `${subject ?? message} (excused)` : subject };
    }),
  );
}

function notesOn(reviews: readonly Review[]): string[] {
  const low = reviews.flatMap(({ document, scores }) =>
    scores
      .filter(({ value }) => value < LEAST_SCORE.approved && document.parts.length > 0)
      .map((score) => `${document.id} is ${score.value}% ${score.name}. ${adviceFor(score)}`),
  );
  const more = low.length - MOST_SCORE_NOTES;
  const untracked = reviews
    .filter(({ drift }) => drift.untracked)
    .map(({ document }) => document.id);
  return [
    ...low.slice(0, MOST_SCORE_NOTES),
    ...(more > 0
      ? [`The JSON report has ${count(more, 'more low score')}, with every breakdown.`]
      : []),
    ...(untracked.length > 0
      ? [
          `Drift is not tracked for ${listSome(untracked)}. "nx-gates fix --accept-drift" starts that.`,
        ]
      : []),
  ];
}

function headlineOf(documents: readonly SpecDocument[]): string {
  const counts = unique(documents.map(({ layer }) => layer)).map(
    (layer) => `${documents.filter((each) => each.layer === layer).length} ${layer}`,
  );
  return `${count(documents.length, 'document')}: ${counts.join(', ')}`;
}

function describe({ document, scores }: Review): object {
  const { id, layer, title, file, files, status, version } = document;
  return { id, layer, title, file, files, status, version, scores };
}
