import { GatesError, loadConfig } from '#core';
import { workingTreeSnapshot } from '#readers/git';
import { GATES } from '../gates';
import { PLUGIN_NAME } from '../package-info';
import { configuredBase } from '../workspace/base';
import { findWorkspaceRoot } from '../workspace/find-root';
import { ownPluginEntry, readNxJson, targetNames, TARGETS } from '../workspace/nx-json';

export interface NxWorkspace {
  root: string;
  configuredBase: string;
  /** Names the gates beside `verify`, so that they run where the user has a `verify` of their own. */
  targetsFlag: string;
}

/** The workspace around `cwd`, which must have the plugin registered. */
export async function findNxWorkspace(cwd: string): Promise<NxWorkspace> {
  const root = findWorkspaceRoot(cwd);
  const snapshot = await workingTreeSnapshot(root);
  const nxJson = await readNxJson(snapshot);
  if (!nxJson)
    throw new GatesError(
      'This is not an Nx workspace.',
      'Use "nx-gates check", which needs no Nx.',
    );
  const entry = ownPluginEntry(nxJson);
  if (!entry && nxJson.extends === undefined) {
    throw new GatesError(
      `${PLUGIN_NAME} is not among the plugins in nx.json.`,
      'Run "nx g nx-gates:init".',
    );
  }
  return {
    root,
    configuredBase: configuredBase({ config: await loadConfig(snapshot, GATES), nxJson }),
    targetsFlag: `--targets=${TARGETS.map(targetNames(entry?.options)).join(',')}`,
  };
}
