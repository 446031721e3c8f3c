import type { Node } from '#languages';
import type { Keys } from '../names/keys';
import type { Place } from './places';
import type { Source, Step } from './question';

export interface TracedStep extends Step {
  /** For a read: the place, and the offset after which it got the value. */
  read?: Place & { since: number };
}

/** Where a trace back from an expression ends, with the way from there. */
export interface End {
  node: Node;
  source?: Source;
  /** Set where it is an argument of the function `node`. Each call puts its own there. */
  parameter?: { position: number; keys: Keys };
  /** Set where nothing passes that argument. */
  argumentKeys?: Keys;
  steps: readonly TracedStep[];
  isChecked: boolean;
}

const MOST_ENDS = 32;
const MOST_UNKNOWN = 3;

export const NO_ENDS: readonly End[] = [];

export function endAt(
  node: Node,
  more?: Pick<End, 'source' | 'parameter' | 'argumentKeys'>,
): readonly End[] {
  const verdict = more?.source?.verdict;
  return verdict === 'safe'
    ? NO_ENDS
    : [{ node, steps: [], isChecked: verdict === 'checked', ...more }];
}

export function continued(
  ends: readonly End[],
  steps: readonly TracedStep[],
  isChecked = false,
): readonly End[] {
  return ends.length === 0
    ? ends
    : ends.map((end) => ({
        ...end,
        steps: [...end.steps, ...steps],
        isChecked: end.isChecked || isChecked,
      }));
}

const rankOf = ({ source, parameter, isChecked }: End): number =>
  (source ? 0 : parameter ? 2 : 4) + (isChecked ? 1 : 0);

/** The best way to each end, the surest first. */
export function merged(ends: readonly End[]): readonly End[] {
  if (ends.length < 2) return ends;
  const kept: End[] = [];
  const labels = new Map<Node, Set<string>>();
  let unknown = 0;
  for (const end of ends.toSorted(
    (a, b) => rankOf(a) - rankOf(b) || a.steps.length - b.steps.length,
  )) {
    const { node, source, parameter, steps } = end;
    const label = [
      source?.kind,
      source?.name,
      parameter?.position,
      parameter?.keys,
      steps.some(({ does }) => does === 'joined'),
    ].join();
    const seen = labels.get(node) ?? new Set();
    if (seen.has(label) || (!source && !parameter && ++unknown > MOST_UNKNOWN)) continue;
    labels.set(node, seen.add(label));
    kept.push(end);
  }
  return kept.slice(0, MOST_ENDS);
}
