import { applyRules, parentOf, type Details, type GateContext, type GateOutcome } from '#core';
import type { MarkdownDocument } from '#readers/markdown';
import { checkDiagrams } from './diagrams/check-diagrams';
import { findFeatures, summarise } from './features/feature';
import { withoutSpecFindings } from './left-to-spec-check';
import { followLinks } from './links/follow-links';
import type { DocReviewOptions } from './options';
import type { FullRule, QuickReview } from './review';
import { invalidDiagram } from './rules/diagrams';
import type { Settings } from './settings';
import { loadVocabulary } from './terms/vocabulary';

interface Surroundings {
  settings: Settings;
  /** The paths that the change edited or removed. */
  disturbed: ReadonlySet<string>;
  project: readonly MarkdownDocument[];
}

/** These are made from commit subjects, which nobody goes back to correct. */
const CHANGELOG = /(?:^|\/)changelog\.\w+$/i;

/** Gathers what the quick scope does without, and runs the rules that need it. */
export async function reviewFully(
  rules: readonly FullRule[],
  quick: QuickReview,
  context: GateContext<DocReviewOptions>,
  { settings, disturbed, project }: Surroundings,
): Promise<Omit<GateOutcome, 'details'> & { details: Details }> {
  const deep = context.options.scope === 'deep';
  const diagrams = rules.includes(invalidDiagram) ? quick.documents : [];
  const { faults, skipped } = await checkDiagrams(diagrams, context.workspace.root);

  // An edit to one of a feature's documents can make any of the others wrong.
  const judged = new Set(quick.documents);
  const disturbedFolders = new Set([...disturbed].map(parentOf));
  const features = rules.some(({ area }) => area === 'features')
    ? findFeatures(project).filter(
        ({ folder, documents }) =>
          disturbedFolders.has(folder) || documents.some((document) => judged.has(document)),
      )
    : [];

  const violations = applyRules(rules, {
    ...quick,
    documents: deep ? quick.documents : quick.documents.filter(({ file }) => !CHANGELOG.test(file)),
    deep,
    project,
    projectLinks: deep ? await followLinks(project, context) : [],
    vocabulary: await loadVocabulary(project, settings, context),
    features,
    diagramFaults: faults,
  });
  const named = new Set(context.files);
  return {
    violations: withoutSpecFindings(violations, quick.documents, context).filter(
      ({ file, related = [] }) =>
        context.scope.kind !== 'paths' ||
        named.has(file) ||
        related.some((other) => named.has(other.file)),
    ),
    ...(skipped !== undefined && { notes: [skipped], rulesNotRun: [invalidDiagram.id] }),
    details: features.length > 0 ? { features: features.map(summarise) } : {},
  };
}
