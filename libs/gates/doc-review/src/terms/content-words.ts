const FILLER = new Set(
  `the and for that this with from into onto each every all any are was were will shall must should can
  may not when then than they them their its has have had want wants able need needs user users system
  also only such which what who how while where before after through without within about over under
  more most other new use used using via per but our you your one two don does being been`.split(
    /\s+/,
  ),
);

/** The words that carry a text's meaning, cut to their first letters so that inflections meet. */
export function contentWords(text: string): Set<string> {
  const words = text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
  return new Set(
    words
      .filter((word) => !FILLER.has(word))
      .map((word) => word.replace(/(?<=...)(?:ies|ing|ed|es|s|e|y)$/, '').slice(0, 6)),
  );
}

/** The share of `words` that `known` has. */
export function shareKnown(words: ReadonlySet<string>, known: ReadonlySet<string>): number {
  return words.size === 0 ? 1 : [...words].filter((word) => known.has(word)).length / words.size;
}
