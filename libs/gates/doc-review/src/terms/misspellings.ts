import fs from 'node:fs';
import path from 'node:path';
import { once } from '#core';
import { hashOf } from './words';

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

/** Entries read "wrong->right, other". The few that share a hash stand on lines of one string. */
export const misspellingsByHash = once((): ReadonlyMap<number, string> => {
  const home = path.dirname(require.resolve('@cspell/dict-en-common-misspellings'));
  const file = fs.readFileSync(path.join(home, 'dict/dict-en.json'), 'utf8');
  const entries = new Map<number, string>();
  for (const { suggestWords = [] } of (JSON.parse(file) as DictionaryFile).dictionaryDefinitions) {
    for (const entry of suggestWords) {
      const hash = hashOf(entry, entry.indexOf('->'));
      const other = entries.get(hash);
      entries.set(hash, other === undefined ? entry : `${other}\n${entry}`);
    }
  }
  return entries;
});

/** What a lower-case word is a known misspelling of. */
export function correctionsOf(word: string): string[] | undefined {
  if (word.length < 4 ? !SHORT_MISSPELLINGS.has(word) : JARGON.has(word)) return undefined;
  const prefix = `${word}->`;
  const entry = misspellingsByHash()
    .get(hashOf(word))
    ?.split('\n')
    .find((each) => each.startsWith(prefix));
  if (entry === undefined) return undefined;
  const corrections = entry.slice(prefix.length).split(/, */);
  // Whether to capitalise, join or hyphenate a word is style, not spelling.
  const isStyle = corrections.some((right) => right.toLowerCase().replace(/[ -]/g, '') === word);
  return isStyle && word !== 'alot' ? undefined : corrections;
}
