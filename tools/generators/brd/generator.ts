import type { Tree } from '@nx/devkit';
import { DOCUMENT_TYPES } from '#readers/specs';
import { generateDocument, type DocumentOptions } from '../documents/write-document';

export interface BrdOptions extends DocumentOptions {
  type?: 'platform' | 'feature';
  sectioned?: boolean;
}

export default function brdGenerator(tree: Tree, options: BrdOptions): Promise<() => void> {
  const { type: brdType, sectioned } = options;
  return generateDocument(tree, DOCUMENT_TYPES.BRD, options, { brdType, sectioned });
}
