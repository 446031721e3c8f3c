import {
  groupBy,
  LineIndex,
  memoise,
  memoiseText,
  type GateOutcome,
  type RuleViolation,
  type Violation,
  sha256,
  unique,
} from '#core';
import type { SourceText } from '#languages';
import { DISTINCT_LENGTH, hiderOf } from './hide-values';
import { loadMasker, type HoldsSecret } from './mask';

export type Unmasked = RuleViolation & HoldsSecret;

export interface Masked extends Pick<GateOutcome, 'violations' | 'sourceOf'> {
  /** Hides the same secrets in any other text. */
  mask: (text: string) => string;
}

const LONGEST_LINE = 2000;

/** A short secret such as "test" is an ordinary word anywhere but on its own line. */
const isDistinct = (secret: string): boolean => secret.length >= DISTINCT_LENGTH;

const linesOf = memoise(({ text }: SourceText) => new LineIndex(text));

/** Leaves no secret in a violation or in a source line. `unreported` tell of further secrets. */
export async function maskViolations(
  violations: readonly Unmasked[],
  unreported: readonly (Violation & HoldsSecret)[],
  texts: readonly SourceText[],
): Promise<Masked> {
  const mask = await loadMasker(texts);
  const byPath = new Map(texts.map((text) => [text.path, text]));
  const parts = [...unreported, ...violations].flatMap(
    ({ file, line, secret }) => secret?.split('\n').map((value) => ({ file, line, value })) ?? [],
  );
  const hideDistinct = hiderOf(
    parts
      .map(({ value }) => value)
      .filter((value) => isDistinct(value) && !/^-+[A-Z ]+-+$/.test(value)),
  );
  const short = parts.filter(({ value }) => !isDistinct(value) || value !== value.trim());
  const shortByLine = groupBy(short, ({ file, line }) => `${file}:${line ?? ''}`);
  const shortByFile = groupBy(short, ({ file }) => file);
  const secretsOn = (file: string, line: number | undefined): string[] =>
    shortByLine.get(`${file}:${line ?? ''}`)?.map(({ value }) => value) ?? [];
  // Even the hash of a statement would let a password in it be guessed.
  const statementMaskerOf = memoiseText((file) => {
    const known = unique(shortByFile.get(file)?.map(({ value }) => value) ?? []);
    return memoiseText((statement) =>
      mask(
        hideDistinct(statement),
        known.filter((value) => statement.includes(value)),
      ),
    );
  });

  return {
    violations: violations.map(({ secret, statement, ...violation }) => {
      const { file, line, message, subject } = violation;
      if (secret !== undefined) return { ...violation, subject: identify(message, secret) };
      // Only a text that quotes its line can hold the short secrets of that line.
      const clean = (text: string): string =>
        mask(hideDistinct(text), /["'`]/.test(text) ? secretsOn(file, line) : []);
      return {
        ...violation,
        message: clean(message),
        subject: subject && clean(subject),
        statement: statement && statementMaskerOf(file)(statement),
      };
    }),
    mask: (text) => mask(hideDistinct(text)),
    sourceOf(file, line) {
      const text = byPath.get(file);
      // Known values go before the cut, which could leave half of one.
      const written = hideDistinct((text && linesOf(text).lineText(line)) ?? '');
      return mask(written.slice(0, LONGEST_LINE), secretsOn(file, line));
    },
  };
}

/**
 * Tells one secret from the next that takes its place. The digest is so short that it matches
 * countless guesses, so a stored fingerprint cannot confirm a password.
 */
function identify(message: string, secret: string): string {
  return `${message} ${sha256(secret).slice(0, 3)}`;
}
