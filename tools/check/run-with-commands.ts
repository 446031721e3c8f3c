import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import { runGate, type GateManifest, type GateRequest, type GateResult } from '#core';
import { PROJECTS_AT_ONCE, refuseToLoop } from '#process';
import { findNx, NX_ENVIRONMENT, projectGraphFromNx } from '../nx/child-nx';
import { projectsOfGraph } from '../nx/graphs';
import type { OpenWorkspace } from '../workspace/open-workspace';

/** Runs a gate that starts commands. In an Nx workspace, a project's own targets go through Nx. */
export async function runWithCommands(
  manifest: GateManifest,
  { root, nxJson }: OpenWorkspace,
  requests: readonly GateRequest[],
): Promise<GateResult[]> {
  refuseToLoop(root);
  const nx = nxJson && findNx(root);
  const inGraph = new Map(
    nx && projectsOfGraph(await projectGraphFromNx(root)).map((node) => [node.root, node]),
  );
  // `check` leaves nothing in the workspace, so the logs of failures go to a temporary folder.
  const logs = fs.mkdtempSync(path.join(os.tmpdir(), 'nx-gates-logs-'));

  function run(request: GateRequest): Promise<GateResult> {
    const node = inGraph.get(request.project.root);
    const project = { ...request.project, ...node };
    return runGate(manifest, {
      ...request,
      project,
      commands: {
        logDirectory: path.join(logs, project.root),
        target: (name) =>
          nx &&
          node && {
            state: 'runnable',
            argv: [...nx, 'run', `${node.name}:${name}`],
            env: NX_ENVIRONMENT,
          },
      },
    });
  }

  const limit = pLimit(PROJECTS_AT_ONCE);
  const results = await Promise.all(requests.map((request) => limit(run, request)));
  if (!results.some(({ details }) => details.checks?.some(({ log }) => log)))
    fs.rmSync(logs, { recursive: true, force: true });
  return results;
}
