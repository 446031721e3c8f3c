import type { RuleInfo, Snapshot, Violation } from '#core';
import {
  locationOf,
  type DocumentType,
  type Place,
  type Score,
  type SpecDocument,
  type SpecIndex,
} from '#readers/specs';
import type { DriftState } from './drift/measure-drift';

/** What a rule sees of one document. */
export interface Review {
  document: SpecDocument;
  index: SpecIndex;
  snapshot: Snapshot;
  /** Every document of this run, so that a fault which several share is reported on one. */
  judged: readonly SpecDocument[];
  scores: readonly Score[];
  drift: DriftState;
}

export interface SpecViolation extends Violation {
  /** The IDs, paths and layers whose change can cause it in a document that did not change. */
  causes?: readonly string[];
  /** Set where it only warns because of the document's status. */
  excused?: boolean;
}

export interface SpecRule extends RuleInfo {
  check(review: Review): Iterable<SpecViolation>;
}

/** For a check of a BRD, EARS, REQ or CTR document whose Markdown could be read. */
export function typed(
  check: (review: Review, type: DocumentType) => Iterable<SpecViolation>,
): SpecRule['check'] {
  return (review) => {
    const { type, parts, unreadable } = review.document;
    return type && parts.length > 0 && unreadable.length === 0 ? check(review, type) : [];
  };
}

/** What is unfinished only warns until the status claims more, and again once it is retired. */
export function whileUnfinished({
  stage,
}: SpecDocument): Pick<SpecViolation, 'severity' | 'excused'> {
  if (stage === 'draft') return { severity: 'medium', excused: true };
  return stage === 'retired' ? { severity: 'low', excused: true } : {};
}

/** One warning lists them all. Where they block, each stands alone, so that a baseline hides no new one. */
export function batchesOf<Item>(
  document: SpecDocument,
  items: readonly Item[],
): (readonly Item[])[] {
  if (!whileUnfinished(document).excused) return items.map((item) => [item]);
  return items.length > 0 ? [items] : [];
}

/** Where a fault of the whole document is shown. */
export function atTitle({ parts: [part], file }: SpecDocument): Pick<Violation, 'file' | 'line'> {
  return part ? locationOf({ part, start: part.markdown?.headings[0]?.start ?? 0 }) : { file };
}

const MOST_RELATED = 10;

/** The first place, with the others as related ones. */
export function atAll<Item extends Place>(
  [first, ...others]: readonly [Item, ...Item[]],
  describe: (place: Item) => string,
): Pick<Violation, 'file' | 'line' | 'column' | 'related'> {
  const related = others
    .slice(0, MOST_RELATED)
    .map((place) => ({ ...locationOf(place), message: describe(place) }));
  return { ...locationOf(first), related };
}

export function isSome<Item>(items: readonly Item[]): items is [Item, ...Item[]] {
  return items.length > 0;
}
