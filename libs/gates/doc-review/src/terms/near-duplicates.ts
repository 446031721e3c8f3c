const LEAST_SIMILARITY = 0.8;
// With 8 bands of 2, a pair at the threshold shares a band 9,997 times in 10,000.
const BANDS = 8;
const ROWS = 2;
/** Bounds the comparisons for one text, however many others resemble it. */
const BUCKET_SIZE = 8;

export interface NearDuplicate<Item> {
  original: Item;
  copy: Item;
  similarity: number;
}

/** Pairs each text with an earlier one that shares most of its word pairs. MinHash keeps it linear. */
export function* findNearDuplicates<Item extends { text: string }>(
  items: readonly Item[],
): Iterable<NearDuplicate<Item>> {
  const buckets = new Map<string, { item: Item; shingles: Set<number> }[]>();
  for (const item of items) {
    const shingles = shinglesOf(item.text);
    if (shingles.size === 0) continue;
    const keys = Array.from({ length: BANDS }, (_, band) => bandKey(shingles, band));
    const [best] = [...new Set(keys.flatMap((key) => buckets.get(key) ?? []))]
      .map((other) => ({ original: other.item, similarity: jaccard(shingles, other.shingles) }))
      .sort((a, b) => b.similarity - a.similarity);
    if (best && best.similarity >= LEAST_SIMILARITY) {
      yield { ...best, copy: item };
      continue;
    }
    const entry = { item, shingles };
    for (const key of keys)
      buckets.set(key, [...(buckets.get(key) ?? []), entry].slice(-BUCKET_SIZE));
  }
}

function shinglesOf(text: string): Set<number> {
  const words = (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => {
    let hash = 0;
    for (let at = 0; at < word.length; at++) hash = Math.imul(hash, 31) + word.charCodeAt(at);
    return mix(hash);
  });
  return new Set(words.slice(1).map((word, index) => mix(word + 3 * (words[index] ?? 0))));
}

function bandKey(shingles: ReadonlySet<number>, band: number): string {
  let key = String(band);
  for (let row = 0; row < ROWS; row++) {
    const seed = mix(band * ROWS + row + 1);
    let least = Infinity;
    for (const shingle of shingles) least = Math.min(least, mix(shingle ^ seed));
    key += ` ${least}`;
  }
  return key;
}

function mix(value: number): number {
  const spread = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  return Math.imul(spread ^ (spread >>> 15), 0x2c1b3c6d) >> 1;
}

function jaccard(a: ReadonlySet<number>, b: ReadonlySet<number>): number {
  let shared = 0;
  for (const shingle of a) if (b.has(shingle)) shared++;
  return shared / (a.size + b.size - shared);
}
