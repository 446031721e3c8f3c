import type { Layer } from '../layers';

export interface SectionType {
  /** How code names it. */
  key: string;
  /** What a generator or a fix writes. */
  title: string;
  /** Other titles that real documents give it, matched against the whole title. */
  aliases?: RegExp;
  /** What belongs in it. It completes "[TODO: …]". */
  hint: string;
}

export interface FieldType {
  key: string;
  label: string;
  /** Other labels, in lower case. */
  aliases?: readonly string[];
  format?: 'status' | 'version' | 'date' | 'score' | 'id' | 'source';
  /** The value that every new document has. */
  preset?: string;
}

/** How much of a criterion a document meets, from 0 to 1. */
export type Measure =
  /** The share of these sections that are filled in. */
  | { kind: 'sections'; keys: readonly string[] }
  /** Filled-in elements with one of these codes, up to `least`. */
  | { kind: 'elements'; codes: readonly string[]; least: number }
  /** Whether the text of these sections, or of the document, matches. `wanted` says what to add. */
  | { kind: 'text'; keys?: readonly string[]; pattern: RegExp; wanted: string }
  /** The share of the required upstream layers that it has a tag for. */
  | { kind: 'tags' }
  /** The share of the architecture topics that are filled in. */
  | { kind: 'topics' }
  /** The share of its EARS statements that pass. `unwanted` asks for one IF statement. */
  | { kind: 'statements'; test: 'syntax' | 'atomic' | 'measurable' | 'plain' | 'unwanted' }
  /** What its YAML file has. */
  | { kind: 'contract'; test: 'valid' | 'shapes' | 'errors' };

export interface ScoreType {
  /** `SPEC-Ready`. Its control field is that and " Score". */
  name: string;
  /** Their weights add up to 100. */
  criteria: readonly { name: string; weight: number; measure: Measure }[];
}

/** A kind of document, as data. Generating, checking and fixing all follow it. */
export interface DocumentType {
  layer: Layer;
  name: string;
  /** In order. Document Control is among them, with the key `control`. */
  sections: readonly SectionType[];
  /** Whether Document Control is section 1, and not an unnumbered one before it. */
  numbersControl?: boolean;
  fields: readonly FieldType[];
  /** Its statuses, in order. The first is that of a new document. */
  statuses: readonly string[];
  /** What each element type code stands for. */
  elementCodes: Readonly<Record<string, string>>;
  /** The codes of the elements that tests must cover. */
  criterionCodes: readonly string[];
  /** For each prefix of a legacy ID, such as the FR of FR-001, the code that replaces it. */
  legacyIds: Readonly<Record<string, string>>;
  /** For each retired code, the code that replaces it. */
  retiredCodes: Readonly<Record<string, string>>;
  /** The architecture topics that it must address. */
  topics?: readonly SectionType[];
  /** Whether a YAML file goes with it. */
  companion?: 'required' | 'optional';
  scores: readonly ScoreType[];
}

/** The least score that each stage needs. */
export const LEAST_SCORE = { draft: 0, review: 70, approved: 90, retired: 0 } as const;
export type Stage = keyof typeof LEAST_SCORE;
