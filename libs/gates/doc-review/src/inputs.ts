import {
  asGlob,
  joinPath,
  memoise,
  parentOf,
  unique,
  type GateInputs,
  type PlanContext,
  type Snapshot,
} from '#core';
import { MARKDOWN_EXTENSIONS, SETTINGS_FILES, sharedGlossaries } from './files';
import { scanProject } from './links/scan';
import { foldersAbove, SITE_MARKERS } from './links/sites';
import type { DocReviewOptions } from './options';

// Wildcards would be shorter, but with them Nx takes three times as long to hash these.
const CONTEXT_FILES = `{${[...SETTINGS_FILES, ...SITE_MARKERS].join(',')}}`;

export async function inputsOf(context: PlanContext<DocReviewOptions>): Promise<GateInputs> {
  const { workspace, project, options } = context;
  const scanned = await scanProject(context);
  const linked = unique([...scanned.values()].flat()).filter((path) => !scanned.has(path));
  return {
    projectFiles: [`**/*.{${MARKDOWN_EXTENSIONS.join(',')}}`, `**/${CONTEXT_FILES}`],
    workspaceFiles: unique([
      ...foldersAbove(project.root).map((folder) => joinPath(asGlob(folder), CONTEXT_FILES)),
      ...sharedGlossaries(options).map(asGlob),
      ...linked.sort().flatMap((path) => globsFor(workspace.snapshot, path)),
    ]),
  };
}

function globsFor(snapshot: Snapshot, path: string): string[] {
  if (path === '.') return [];
  if (snapshot.has(path)) return [asGlob(path)];
  // One file proves that a folder exists, so a change to any other need not rerun the gate.
  const witness = witnesses(snapshot).get(path);
  return witness === undefined ? [asGlob(path), `${asGlob(path)}/**/*`] : [asGlob(witness)];
}

/** For each folder, its first file. */
const witnesses = memoise(({ files }: Snapshot) => {
  const first = new Map<string, string>();
  for (const file of files) {
    for (let folder = parentOf(file); !first.has(folder); folder = parentOf(folder))
      first.set(folder, file);
  }
  return first;
});
