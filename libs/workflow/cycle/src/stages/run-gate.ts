import {
  createReport,
  NO_PROGRESS,
  projectRootOf,
  touchedPaths,
  type GateResult,
  type KnownChange,
  type Scope,
} from '#core';
import { selectGates } from '#engine/gates';
import { runGates } from '#engine/run';
import {
  declaredTargetSettings,
  ownPluginEntry,
  targetNames,
  type OpenWorkspace,
} from '#engine/workspace';

interface GateRun {
  gate: string;
  /** What it judges, unless there are `paths`. */
  change: KnownChange;
  /** Folders to judge whole. */
  paths?: readonly string[];
  options?: Record<string, unknown>;
  /** Whether the user's own reviewers are asked too. */
  asks?: boolean;
  strict?: boolean;
}

/** The reason of the skipped result that stands for a changed project on which a gate is off. */
export const SWITCHED_OFF = 'It is switched off.';

/** Runs one gate for a stage, as `nx-gates check --gate` would. */
export async function runGate(workspace: OpenWorkspace, run: GateRun): Promise<GateResult[]> {
  const { gate, change, paths, options = {}, asks, strict = false } = run;
  const scope: Scope = paths ? { kind: 'paths', paths } : { kind: 'base', changed: change.files };
  const results = await runGates(selectGates([gate]), workspace, {
    scope,
    sinceBase: () => Promise.resolve(change),
    overrides: { [gate]: options },
    named: true,
    mayAsk: asks,
    strict,
    working: NO_PROGRESS,
  });
  return [...createReport(results).results, ...whereSwitchedOff(workspace, run)];
}

/** A gate gives no result where it is off, which would read as if there were nothing to judge. */
function whereSwitchedOff(workspace: OpenWorkspace, { gate, change }: GateRun): GateResult[] {
  const { nxJson, merging, config, projects } = workspace;
  const roots = new Set(touchedPaths(change.files).map((file) => projectRootOf(workspace, file)));
  const target = targetNames(ownPluginEntry(nxJson)?.options)(gate);
  return projects
    .filter((project) => {
      if (!roots.has(project.root)) return false;
      const { targetOptions } = declaredTargetSettings(merging, project, target, gate);
      return { ...config.gates[gate], ...targetOptions }.enabled === false;
    })
    .map(({ name }) => ({
      gate,
      project: name,
      status: 'skip',
      reason: SWITCHED_OFF,
      findings: [],
      details: {},
    }));
}
