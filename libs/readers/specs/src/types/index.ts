import type { Layer } from '../layers';
import { BRD } from './brd';
import { CTR } from './ctr';
import type { DocumentType } from './document-type';
import { EARS } from './ears';
import { REQ } from './req';

export * from './document-type';

export const DOCUMENT_TYPES = { BRD, EARS, REQ, CTR };

/** Undefined for the layers that are only traced, such as PRD. */
export function documentTypeOf(layer: Layer): DocumentType | undefined {
  return Object.values(DOCUMENT_TYPES).find((type) => type.layer === layer);
}
