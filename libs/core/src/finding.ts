/** From the most to the least severe. */
export const SEVERITIES = ['critical', 'high', 'medium', 'low'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** `verified` rests on evidence, `inferred` on a heuristic, `uncertain` could not be confirmed. */
export const CONFIDENCES = ['verified', 'inferred', 'uncertain'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

/**
 * A `fault` is wrong in any team. A `house` rule is one that teams differ on, so it only warns. An
 * `optional` one is not even listed. `profile: ring`, `--strict` or the config's `rules` lift both.
 */
export type Standing = 'fault' | 'house' | 'optional';

export interface Gravity {
  severity: Severity;
  confidence: Confidence;
}

export interface Location {
  file: string;
  /** Starts at 1. */
  line: number;
  /** Starts at 1, and counts UTF-16 code units as editors do. */
  column: number;
}

export interface Range extends Location {
  /** Just after its last character. */
  endLine: number;
  endColumn: number;
}

export interface RelatedLocation extends Location {
  message: string;
}

/** Offsets count UTF-16 code units in the file's decoded text, whose lines end with `\n`. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** Paths are those before the fix. `nx-gates fix` repairs the links that a move would break. */
export type FileOperation =
  | { kind: 'edit'; file: string; edits: TextEdit[] }
  | { kind: 'create'; file: string; text: string }
  | { kind: 'move' | 'copy'; file: string; to: string };

/** A mend that is beyond doubt. `nx-gates fix` applies all of it or none. */
export interface Fix {
  /** Edits to the finding's own file. */
  edits: TextEdit[];
  /** What else it does. It never overwrites a file, and never deletes one. */
  files?: FileOperation[];
}

/** A violation after policy, as every report shows it. */
export interface Finding extends Range {
  rule: string;
  codes: string[];
  severity: Severity;
  blocking: boolean;
  confidence: Confidence;
  /** Left out for a fault. */
  standing?: Exclude<Standing, 'fault'>;
  message: string;
  why: string;
  remedy: string;
  /** The same for the same fault, wherever its line or file moves. */
  fingerprint: string;
  /** Changes with any part of the statement that it is in. */
  statementHash?: string;
  /** The first and last line of the function that it is in, or else of its statement. */
  functionLines?: [number, number];
  /** How its rule judged it, where the user's settings changed that. */
  beforeSettings?: Gravity;
  /** The text of the line, so that a cached report needs no file. */
  source?: string;
  related?: RelatedLocation[];
  /** The way that a value takes to the fault, from its source. */
  flow?: RelatedLocation[];
  /** Why a finding that would block does not. */
  waived?: string;
  /** Set on the one kind of failed check that the baseline may hold: a file that is not formatted. */
  adoptable?: true;
  /** The reviewers that reported it. */
  sources?: string[];
  fix?: Fix;
}

/** As in "high, inferred, house rule". What is usual goes unsaid. */
export function describeWeight({
  severity,
  confidence,
  standing = 'fault',
}: Partial<Gravity> & { standing?: Standing }): string {
  const rule = standing !== 'fault' && `${standing} rule`;
  return [severity, confidence !== 'verified' && confidence, rule].filter(Boolean).join(', ');
}

export function isAtLeast(severity: Severity, threshold: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(threshold);
}
