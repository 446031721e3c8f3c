import type { Tree } from '@nx/devkit';
import { DOCUMENT_TYPES } from '#readers/specs';
import { generateDocument, type DocumentOptions } from '../documents/write-document';

export default function earsGenerator(tree: Tree, options: DocumentOptions): Promise<() => void> {
  return generateDocument(tree, DOCUMENT_TYPES.EARS, options);
}
