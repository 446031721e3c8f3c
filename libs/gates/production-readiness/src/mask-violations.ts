import { createHash } from 'node:crypto';
import { LineIndex, type RuleViolation } from '#core';
import type { SourceText } from '#readers/code';
import { loadMasker, MASK, type HoldsSecret } from '#rules';

export type Unmasked = RuleViolation & HoldsSecret;

const LONGEST_LINE = 2000;

/** Gives each violation a source line, and leaves no secret in it or in its message. */
export async function maskViolations(
  violations: readonly Unmasked[],
  secrets: readonly Unmasked[],
  texts: readonly SourceText[],
): Promise<RuleViolation[]> {
  if (violations.length === 0) return [];
  const mask = await loadMasker();
  const wanted = new Set(violations.map(({ file }) => file));
  const lines = new Map(
    texts
      .filter(({ path }) => wanted.has(path))
      .map(({ path, text }) => [path, new LineIndex(text)]),
  );
  const holders = [...secrets, ...violations].filter(({ secret }) => secret !== undefined);

  return violations.map(({ secret, ...violation }) => {
    const { file, line, message, subject } = violation;
    // A short secret such as "test" is an ordinary word anywhere but on its own line.
    const isDistinct = (value: string): boolean => value.length >= 12;
    const known = holders
      .filter(
        (other) => (other.file === file && other.line === line) || isDistinct(other.secret ?? ''),
      )
      .map((other) => other.secret ?? '');
    const inProse = (text: string): string =>
      known.reduce(
        (rest, value) =>
          isDistinct(value)
            ? rest.replaceAll(value, MASK)
            : rest.replace(/(["'`])(.*?)\1/g, (whole, quote: string, inner) =>
                inner === value ? quote + MASK + quote : whole,
              ),
        text,
      );
    const written = line === undefined ? undefined : lines.get(file)?.lineText(line);
    // Known values go first, since the cut could leave half of one.
    const source =
      written === undefined
        ? undefined
        : mask(
            known
              .filter(isDistinct)
              .reduce((rest, value) => rest.replaceAll(value, MASK), written)
              .slice(0, LONGEST_LINE),
            known,
          );
    return {
      ...violation,
      message: secret === undefined ? mask(inProse(message)) : message,
      source,
      subject: secret === undefined ? subject && inProse(subject) : identify(message, secret),
    };
  });
}

/**
 * Tells one secret from the next that takes its place. The digest is so short that it matches
 * countless guesses, so a stored fingerprint cannot confirm a password.
 */
function identify(message: string, secret: string): string {
  return `${message} ${createHash('sha256').update(secret).digest('hex').slice(0, 3)}`;
}
