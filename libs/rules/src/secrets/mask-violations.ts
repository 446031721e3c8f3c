import {
  LineIndex,
  memoise,
  type GateOutcome,
  type RuleViolation,
  type Violation,
  sha256,
} from '#core';
import type { SourceText } from '#readers/code';
import { loadMasker, MASK, type HoldsSecret } from './mask';

export type Unmasked = RuleViolation & HoldsSecret;

export interface Masked extends Pick<GateOutcome, 'violations' | 'sourceOf'> {
  /** Hides the same secrets in any other text. */
  mask: (text: string) => string;
}

const LONGEST_LINE = 2000;

/** A short secret such as "test" is an ordinary word anywhere but on its own line. */
const isDistinct = (secret: string): boolean => secret.length >= 12;

const linesOf = memoise(({ text }: SourceText) => new LineIndex(text));

/** Leaves no secret in a violation or in a source line. `unreported` tell of further secrets. */
export async function maskViolations(
  violations: readonly Unmasked[],
  unreported: readonly (Violation & HoldsSecret)[],
  texts: readonly SourceText[],
): Promise<Masked> {
  const mask = await loadMasker(texts);
  const byPath = new Map(texts.map((text) => [text.path, text]));
  const holders = [...unreported, ...violations].filter(({ secret }) => secret !== undefined);
  const distinct = holders
    .flatMap(({ secret = '' }) => secret.split('\n'))
    .filter((secret) => isDistinct(secret) && !/^-+[A-Z ]+-+$/.test(secret));
  const hideDistinct = (text: string): string =>
    distinct.reduce((rest, secret) => rest.replaceAll(secret, MASK), text);
  const secretsOn = (file: string, line: number | undefined): string[] =>
    holders
      .filter((other) => other.file === file && other.line === line)
      .map(({ secret = '' }) => secret);

  return {
    violations: violations.map(({ secret, ...violation }) => {
      const { file, line, message, subject } = violation;
      if (secret !== undefined) return { ...violation, subject: identify(message, secret) };
      // Only a text that quotes its line can hold the short secrets of that line.
      const clean = (text: string): string =>
        mask(hideDistinct(text), /["'`]/.test(text) ? secretsOn(file, line) : []);
      return { ...violation, message: clean(message), subject: subject && clean(subject) };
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
