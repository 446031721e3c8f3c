import { unique, type Snapshot } from '#core';
import { referencedFiles } from '#readers/contracts';

/** The paths that checking these companions may read or look for, such as the targets of `$ref`. */
export async function filesBehind(
  snapshot: Snapshot,
  companions: readonly string[],
): Promise<string[]> {
  const lists = await Promise.all(companions.map((file) => referencedFiles(snapshot, file)));
  return unique(lists.flat());
}
