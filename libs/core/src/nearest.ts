import { distance } from 'fastest-levenshtein';

/** The candidate that `word` most likely misspells, if any is close enough to be meant. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** A remedy for an unknown name: the nearest known one, or else all of them. */
export function suggestName(word: string, known: readonly string[]): string {
  const longer = known.find((name) => word.length > 2 && name.startsWith(word));
  const match = nearest(word, known) ?? longer;
  return match ? `Did you mean "${match}"?` : `Use one of: ${known.join(', ')}.`;
}
