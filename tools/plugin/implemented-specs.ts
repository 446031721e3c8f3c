import { memoise, type Project, type Snapshot, type Workspace } from '#core';
import type { Inputs } from './inherited-inputs';

// Most workspaces have neither specs nor task files, and should not wait for their readers to load.
const mayHaveSpecs = memoise(({ files }: Snapshot) =>
  files.some((file) => /(^|\/)[A-Z]+-\d[^/]*$/.test(file) || /tasks[^/]*\.md$/i.test(file)),
);

/** As inputs, the specs that a project implements make it affected when one is edited. */
export async function implementedSpecs(workspace: Workspace, project: Project): Promise<Inputs> {
  if (!mayHaveSpecs(workspace.snapshot)) return [];
  const { implementedBy } = await import('#readers/criteria');
  return (await implementedBy(workspace, project)).map((file) => `{workspaceRoot}/${file}`);
}
