import fs from 'node:fs';
import path from 'node:path';
import { once } from '#core';

interface DictionaryFile {
  dictionaryDefinitions: { suggestWords?: string[] }[];
}

/** Most three-letter entries are also abbreviations. */
const SHORT_MISSPELLINGS = new Set(['teh', 'hte', 'adn', 'yuo']);
/** Words of the trade, which the dictionary takes for slips. */
const JARGON = new Set(
  `falsy truthy stdio ifset inout upsert serde statics referer requestor implementor implementors
  unencrypt performant dedupe deduped sitemap unmarshaling marshaling`.split(/\s+/),
);

/** Entries read "wrong->right, other". They are sorted so that a look-up need not index them all. */
const entries = once((): string[] => {
  const home = path.dirname(require.resolve('@cspell/dict-en-common-misspellings'));
  const file = fs.readFileSync(path.join(home, 'dict/dict-en.json'), 'utf8');
  const { dictionaryDefinitions } = JSON.parse(file) as DictionaryFile;
  return dictionaryDefinitions.flatMap(({ suggestWords = [] }) => suggestWords).sort();
});

/** What a lower-case word is a known misspelling of. */
export function correctionsOf(word: string): string[] | undefined {
  if (word.length < 4 ? !SHORT_MISSPELLINGS.has(word) : JARGON.has(word)) return undefined;
  const [all, prefix] = [entries(), `${word}->`];
  let [low, high] = [0, all.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((all[middle] ?? '') < prefix) low = middle + 1;
    else high = middle;
  }
  const entry = all[low];
  if (!entry?.startsWith(prefix)) return undefined;
  const corrections = entry.slice(prefix.length).split(/, */);
  // Whether to capitalise, join or hyphenate a word is style, not spelling.
  const isStyle = corrections.some((right) => right.toLowerCase().replace(/[ -]/g, '') === word);
  return isStyle && word !== 'alot' ? undefined : corrections;
}
