import type { Tree } from '@nx/devkit';
import { DOCUMENT_TYPES } from '#readers/specs';
import { generateDocument, type DocumentOptions } from '../documents/write-document';

export default function reqGenerator(tree: Tree, options: DocumentOptions): Promise<() => void> {
  return generateDocument(tree, DOCUMENT_TYPES.REQ, options);
}
