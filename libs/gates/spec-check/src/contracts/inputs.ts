import type { Snapshot } from '#core';

/** The paths that checking these companions may read or look for, such as the targets of `$ref`. */
export function filesBehind(snapshot: Snapshot, companions: readonly string[]): Promise<string[]> {
  return Promise.resolve(companions.filter((file) => snapshot.has(file)));
}
