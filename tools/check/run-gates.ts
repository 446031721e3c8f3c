import {
  errorResult,
  isGateCalledFor,
  runGate,
  type CommandHost,
  type GateManifest,
  type GateRequest,
  type GateResult,
  type Project,
} from '#core';
import { declaredTargetSettings } from '../workspace/gate-options';
import { ownPluginEntry, targetNames } from '../workspace/nx-json';
import type { OpenWorkspace } from '../workspace/open-workspace';

export interface RunOptions extends Pick<
  GateRequest,
  'scope' | 'sinceBase' | 'strict' | 'working' | 'committing' | 'withoutBaseline'
> {
  /** Whether the user asked for these gates by name, which enables the opt-in ones. */
  named: boolean;
  /** Options from the command line, by gate. They override those of targets. */
  overrides?: Record<string, Record<string, unknown>>;
}

const NO_COMMANDS: CommandHost = { target: () => undefined, logDirectory: '', describeOnly: true };

/** Runs each gate on each project that calls for it. One gate's crash leaves the others running. */
export async function runGates(
  gates: readonly GateManifest[],
  workspace: OpenWorkspace,
  { named, overrides, ...options }: RunOptions,
): Promise<GateResult[]> {
  const names = targetNames(ownPluginEntry(workspace.nxJson)?.options);
  function requestFor(manifest: GateManifest, project: Project): GateRequest {
    const { targetOptions, strict } = declaredTargetSettings(
      workspace.nxJson,
      project,
      names(manifest.name),
      manifest.name,
    );
    return {
      ...options,
      workspace,
      project,
      targetOptions: { ...targetOptions, ...overrides?.[manifest.name] },
      strict: strict || options.strict,
      commands: NO_COMMANDS,
    };
  }

  const results: GateResult[] = [];
  for (const manifest of gates) {
    const all = workspace.projects.map((project) => requestFor(manifest, project));
    const wanted = await Promise.all(
      all.map((request) => isGateCalledFor(manifest, request, named)),
    );
    const requests = all.filter((_, index) => wanted[index]);

    if (
      manifest.runsCommands &&
      workspace.snapshot.kind === 'working tree' &&
      requests.length > 0
    ) {
      const { runWithCommands } = await import('./run-with-commands.js');
      const failed = (error: unknown): GateResult[] =>
        requests.map(({ project }) => errorResult(manifest.name, project.name, error));
      results.push(...(await runWithCommands(manifest, workspace, requests).catch(failed)));
    } else {
      for (const request of requests) results.push(await runGate(manifest, request));
    }
  }

  const order = new Map(workspace.projects.map(({ name }, index) => [name, index]));
  return results.sort((a, b) => (order.get(a.project) ?? 0) - (order.get(b.project) ?? 0));
}
