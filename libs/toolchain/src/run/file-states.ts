import fs from 'node:fs';
import path from 'node:path';

/** Each file's size and time of change, to tell cheaply which ones a command may have written. */
export type FileStates = ReadonlyMap<string, string>;

function stateOf(root: string, file: string): string {
  const stats = fs.lstatSync(path.join(root, file), { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.size} ${stats.mtimeNs} ${stats.ino}` : 'absent';
}

export function recordStates(root: string, files: readonly string[]): FileStates {
  return new Map(files.map((file) => [file, stateOf(root, file)]));
}

export function filesWrittenSince(root: string, states: FileStates): string[] {
  return [...states].flatMap(([file, state]) => (stateOf(root, file) === state ? [] : file));
}
