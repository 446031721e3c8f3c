// The parsers load on first use, so that rules can share these types and names for free.
import { defineStoredFact } from '#core';
import type { Dockerfile } from './dockerfile';
import { isEnvFile } from './file-kinds';
import type { Pipeline } from './pipeline';
import type { Setting } from './setting';
import type { TaskLine } from './task-files';

export type * from './dockerfile';
export * from './file-kinds';
export type * from './pipeline';
export type * from './setting';
export type * from './task-files';

export async function readDockerfile(path: string, text: string): Promise<Dockerfile> {
  return (await import('./dockerfile.js')).parseDockerfile(path, text);
}

interface Source {
  path: string;
  text: string;
}

/** YAML is slow to parse, and these facts are plain data. */
function storedAs<Value>(
  name: string,
  compute: (source: Source) => Promise<Value>,
): (path: string, text: string) => Promise<Value> {
  const fact = defineStoredFact({
    name,
    // An env file is quick to read, and its values need not lie in a second place.
    contentOf: ({ path, text }: Source) => (isEnvFile(path) ? undefined : `${path}\0${text}`),
    compute,
    encode: (value) => value,
    decode: (value) => value,
  });
  return (path, text) => fact({ path, text });
}

export const readPipeline = storedAs<Pipeline>('pipeline', async ({ path, text }) =>
  (await import('./pipeline.js')).parsePipeline(path, text),
);

export const readTasks = storedAs<TaskLine[]>('tasks', async ({ path, text }) =>
  (await import('./task-files.js')).parseTasks(path, text),
);

/** The keys and values of an env, properties, YAML or JSON file, compose files included. */
export const readSettings = storedAs<Setting[]>('settings', async ({ path, text }) =>
  (await import('./settings.js')).parseSettings(path, text),
);
