import { GatesError } from '#core';

export const DEEPEST_NESTING = 200;
const MOST_CHARACTERS = 8 * 2 ** 20;
const IGNORE_IT = 'list it under "ignore" in .gates/config.yaml';

/** The parser's time grows with the square of the quotes and lists that one line opens. */
const RUNAWAY_LINE = /^(?:> ?|[-*+] |\d{1,9}[.)] ){2000}/m;

export function refuseIfPastLimits(file: string, text: string): void {
  if (text.length > MOST_CHARACTERS) {
    const cause = `${file} is longer than the limit of ${MOST_CHARACTERS / 2 ** 20} MiB for Markdown.`;
    throw new GatesError(cause, `Split it, or ${IGNORE_IT}.`);
  }
  if (RUNAWAY_LINE.test(text)) throw nestedTooDeeply(file);
}

export function nestedTooDeeply(file: string): GatesError {
  const cause = `${file} nests deeper than the limit of ${DEEPEST_NESTING} levels.`;
  return new GatesError(cause, `Flatten it, or ${IGNORE_IT}.`);
}
