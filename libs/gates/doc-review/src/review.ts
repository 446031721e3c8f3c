import type { Rule, Snapshot, TextEdit, Violation, Location } from '#core';
import { spanAt, type MarkdownDocument } from '#readers/markdown';
import type { DiagramFault } from './diagrams/check-diagrams';
import type { Feature } from './features/feature';
import type { FollowedLink } from './links/follow-links';
import type { Area } from './options';
import type { Vocabulary } from './terms/vocabulary';

/** What the rules of the quick scope see. */
export interface QuickReview {
  snapshot: Snapshot;
  /** The documents to judge. */
  documents: readonly MarkdownDocument[];
  links: readonly FollowedLink[];
}

export interface FullReview extends QuickReview {
  deep: boolean;
  /** All of the project's documents, judged or not. */
  project: readonly MarkdownDocument[];
  /** The links of all of those. Only the deep scope follows them. */
  projectLinks: readonly FollowedLink[];
  vocabulary: Vocabulary;
  features: readonly Feature[];
  diagramFaults: readonly DiagramFault[];
}

export type QuickRule = Rule<QuickReview> & { area: Area; depth: 'quick' };
export type FullRule = Rule<FullReview> & { area: Area; depth: 'full' | 'deep' };

export function at({ file, lines }: MarkdownDocument, offset: number): Location {
  return { file, ...lines().positionAt(offset) };
}

/** Turns a check of one document into a check of all that are judged. */
export function eachDocument<Review extends QuickReview>(
  check: (document: MarkdownDocument, review: Review) => Iterable<Violation>,
): (review: Review) => Iterable<Violation> {
  return function* (review) {
    for (const document of review.documents) yield* check(document, review);
  };
}

/** A fix for words, except in a heading or a link's label, where it would break links. */
export function rewording(document: MarkdownDocument, edit: TextEdit): Pick<Violation, 'fix'> {
  const isName = spanAt(document.headings, edit.start) ?? spanAt(document.labels, edit.start);
  return isName ? {} : { fix: { edits: [edit] } };
}

/** The config with which an example of a deep rule is checked. */
export const DEEP_CONFIG = { '.gates/config.yaml': 'gates:\n  doc-review:\n    scope: deep\n' };

/** A rule's examples, where each is one README. */
export function readmes(bad: string, good: string, others = {}): Rule<never>['examples'] {
  return { bad: { ...others, 'README.md': bad }, good: { ...others, 'README.md': good } };
}
