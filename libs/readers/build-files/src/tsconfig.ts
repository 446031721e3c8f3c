import { asRecord, asStrings, joinPath, parentOf, type Snapshot } from '#core';
import { readJsonObject } from './json';

export interface TsConfig {
  file: string;
  /** Its `files` and `include`. Undefined when it has neither, and so takes all that is below it. */
  sources: string[] | undefined;
  /** The paths of the configs that it refers to. */
  references: string[];
}

export async function readTsConfig(
  snapshot: Snapshot,
  file: string,
): Promise<TsConfig | undefined> {
  const json = await readJsonObject(snapshot, file);
  if (!json) return undefined;
  const references = (Array.isArray(json.references) ? json.references : [])
    .flatMap((reference) => asStrings(asRecord(reference).path))
    .map((path) => joinPath(parentOf(file), path, path.endsWith('.json') ? '' : 'tsconfig.json'));
  const named = json.files !== undefined || json.include !== undefined;
  return {
    file,
    references,
    sources: named ? [json.files, json.include].flatMap(asStrings) : undefined,
  };
}
