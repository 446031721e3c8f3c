import { memoise, nameOf, parentOf, type Workspace } from '#core';
import { catalogOf, type SpecFile, type SpecSource } from '#readers/specs';

/** The layers whose criteria tests must prove. A BRD's are for people to judge. */
export const TESTED_LAYERS: readonly string[] = ['EARS', 'REQ'];

export function isTaskFile(file: string): boolean {
  return /^(?:[\w-]+[-_])?tasks\.md$|^tasks-(?!0+\D)[\w-]+\.md$/i.test(nameOf(file));
}

export interface DocumentFiles {
  /** Holds only the specs that some project owns, and so that Nx sees. */
  source: SpecSource;
  specs: readonly SpecFile[];
  taskFiles: readonly string[];
  /** Those of both kinds that may hold criteria. */
  withCriteria: ReadonlySet<string>;
}

/** Found by their names. Nothing is read. */
export const documentFilesOf = memoise(({ snapshot, projects }: Workspace): DocumentFiles => {
  const owned = new Set(projects.flatMap(({ files }) => files));
  const source = { snapshot, config: { ignores: (file: string) => !owned.has(file) } };
  const specs = catalogOf(source).files;
  const taskFiles = [...owned].filter((file) => isTaskFile(file) && !snapshot.isOpaque(file));
  const tested = specs.filter(({ layer }) => TESTED_LAYERS.includes(layer));
  return {
    source,
    specs,
    taskFiles,
    withCriteria: new Set([...tested.map(({ file }) => file), ...taskFiles]),
  };
});

/** Whether `name` is the end of the task file's path or of its folder's, or the ID that it starts with. */
export function namesTaskFile(name: string, file: string): boolean {
  const endsWithName = (path: string): boolean => `/${path}`.endsWith(`/${name}`);
  return (
    endsWithName(file) ||
    endsWithName(parentOf(file)) ||
    /^TASKS-\d+/.exec(nameOf(file))?.[0] === name
  );
}

/** Its folder's name, where that is enough to tell it from the others. */
export function labelOfTaskFile(file: string, all: readonly string[]): string {
  const folder = nameOf(parentOf(file));
  const isClear =
    /^[\w-]+$/.test(folder) && all.filter((other) => namesTaskFile(folder, other)).length === 1;
  return isClear ? folder : file;
}
