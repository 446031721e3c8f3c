import { indexTree } from '../build-tree';
import type { CodeFile } from '../node';
import { FileReader } from './declarations';

/** Fills in a Go file that has only its text. */
export function parseGo(file: CodeFile): void {
  new FileReader(file).read();
  indexTree(file);
}
