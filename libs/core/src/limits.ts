import { GatesError } from './errors';

const MIB = 2 ** 20;

/** Each is far above real files, and low enough to bound a parser's time, memory and stack. */
export const LIMITS = {
  fileBytes: 32 * MIB,
  /** Of coverage or of test results, which no person writes. */
  reportBytes: 256 * MIB,
  markdownCharacters: 8 * MIB,
  codeCharacters: 2 * MIB,
  codeNodes: 500_000,
  /** Not counting white space, or the data of a COPY. */
  sqlCharacters: 4 * MIB,
  /** In Markdown, YAML, JSON and XML. */
  nesting: 200,
  /** Chains of calls and of operators nest too. */
  codeNesting: 1000,
  yamlTokens: 3_000_000,
  yamlAliases: 10_000,
  /** What aliases may expand to, unless the file has more characters than that. */
  yamlValues: 200_000,
} as const;

export const IGNORE_IT = 'list it under "ignore" in .gates/config.yaml';

export function tooLarge(file: string, limit: number, kind?: string): GatesError {
  return new GatesError(
    `${file} is larger than the limit of ${limit / MIB} MiB${kind ? ` for ${kind}` : ''}.`,
    `Split it, or ${IGNORE_IT}.`,
  );
}

/** `place` is a file, perhaps with a line. */
export function nestedTooDeeply(place: string, limit: number = LIMITS.nesting): GatesError {
  return new GatesError(
    `${place} nests deeper than the limit of ${limit} levels.`,
    `Flatten it, or ${IGNORE_IT}.`,
  );
}
