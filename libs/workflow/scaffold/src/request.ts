import type { Snapshot, TextEdit } from '#core';
import type { ContractFormat } from '#readers/contracts';
import type { DocumentType, SpecIndex, SpecNode } from '#readers/specs';

export interface ScaffoldRequest {
  type: DocumentType;
  /** A title, or a slug to make one from. Without it, the source's title is used. */
  name?: string;
  /** IDs of documents or elements, and workspace paths. */
  from: readonly string[];
  /** The root of the project that is to hold it. */
  projectRoot?: string;
  author?: string;
  /** An ISO date and time, in the author's zone. */
  now: string;
  format?: ContractFormat;
  brdType?: 'platform' | 'feature';
  sectioned?: boolean;
}

export interface ScaffoldWorkspace {
  snapshot: Snapshot;
  config?: { ignores(file: string): boolean };
  projectRoots: readonly string[];
}

/** What to write for one new document. */
export interface Scaffold {
  id: string;
  /** Its first file. */
  file: string;
  created: Map<string, string>;
  edited: { file: string; edits: TextEdit[] }[];
  scores: { name: string; value: number }[];
  /** What was assumed or left out. */
  notes: string[];
}

/** What a new document is made from. */
export interface Sources {
  upstream: SpecNode[];
  /** Files that are no spec documents: reference texts, or an existing contract. */
  files: string[];
}

/** A document that is about to be written. */
export interface Draft extends Sources {
  request: ScaffoldRequest;
  snapshot: Snapshot;
  index: SpecIndex;
  id: string;
  number: number;
  title: string;
  layerFolder: string;
  folder: string;
  /** The path of its files, without an extension. */
  stem: string;
  /** The values of each tag that it inherits, from the most upstream layer down. */
  tags: Map<string, string[]>;
  notes: string[];
}

/** What a type's template adds to the sections and fields that its data lists. */
export interface Content {
  /** By section key. A section that is left out gets its placeholder. */
  sections: Record<string, string | undefined>;
  fields?: Record<string, string>;
  frontMatter?: { tags: string[]; fields: Record<string, unknown> };
  /** Other files, which are written unless they exist. */
  files?: Record<string, string>;
}
