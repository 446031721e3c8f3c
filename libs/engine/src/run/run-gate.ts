import {
  errorResult,
  filesLostBy,
  hiddenByBaseline,
  memoise,
  resolveGateSettings,
  selfAndAncestors,
  touchedPaths,
  type Change,
  type GateContext,
  type GateManifest,
  type GateResult,
  type Judge,
  type PlanContext,
  type Scope,
} from '#core';
import { judgeOutcome } from './judge-outcome';
import { judgeablePart } from './judgeable';
import { watchBase } from './watch-base';

const NO_EARLIER_BASE: Change = { known: false, reason: 'This is the base.' };

export interface GateRequest extends Omit<GateContext<never>, 'options' | 'files'> {
  /** The options of the project's target, which override the config. */
  targetOptions: Record<string, unknown>;
}

/**
 * Whether a gate is enabled for a project and has something in scope there. `named` enables an
 * opt-in gate. A failure to tell counts as yes, so that running the gate reports it.
 */
export async function isGateCalledFor(
  manifest: GateManifest,
  request: GateRequest,
  named: boolean,
): Promise<boolean> {
  const { workspace, project, scope } = request;
  try {
    const { enabled, options } = resolveGateSettings(manifest, workspace.config, request);
    if (!(enabled ?? (named || !manifest.optIn))) return false;
    return await hasWork(
      manifest,
      { workspace, project, options },
      scope,
      filesInScope(manifest, request),
    );
  } catch {
    return true;
  }
}

/** Runs one gate on one project, and applies policy. It never throws: a crash is an `error`. */
export async function runGate(manifest: GateManifest, request: GateRequest): Promise<GateResult> {
  const { workspace, project } = request;
  const base = { gate: manifest.name, project: project.name };
  const done = request.working(`${project.name}: ${manifest.name}`);
  try {
    const { options } = resolveGateSettings(manifest, workspace.config, request);
    if (manifest.runsCommands && workspace.snapshot.kind !== 'working tree') {
      const reason = `Its commands see the working tree, not the ${workspace.snapshot.kind}.`;
      return { ...base, status: 'skip', reason, findings: [], details: {} };
    }

    const part = judgeablePart(manifest, workspace, project);
    if (part.skipped)
      return { ...base, status: 'skip', reason: part.skipped, findings: [], details: {} };

    const files = filesInScope(manifest, { ...request, project: part.project });
    const gate = await manifest.load();
    const { sinceBase, warnings, failure: missingBase } = watchBase(manifest, request);
    const context = { ...request, project: part.project, options, files, sinceBase };
    const {
      outcome,
      findings: all,
      unlisted,
      suppressed,
    } = await judgeOutcome(manifest, await gate.run(context), context);
    const notes = [...(outcome.notes ?? []), ...part.notes, ...warnings];

    const judge: Judge = async (paths, at) => {
      const files = paths.filter((file) => manifest.judges(file));
      const elsewhere = at && { ...at, sinceBase: () => Promise.resolve(NO_EARLIER_BASE) };
      const others = { ...context, ...elsewhere, scope: { kind: 'paths' as const, paths }, files };
      return (await judgeOutcome(manifest, await gate.run(others), others)).findings;
    };
    // The baseline can do without a base, so its asking is not watched.
    const unwatched = { ...context, sinceBase: request.sinceBase };
    const { hidden, notes: aboutBaseline } = await hiddenByBaseline(
      manifest,
      unwatched,
      // An unlisted finding keeps its entry from hiding another.
      [...all, ...unlisted],
      judge,
    );
    notes.push(...aboutBaseline);
    const findings = all.filter((finding) => !hidden.has(finding));
    const blocked = findings.some((finding) => finding.blocking);
    const skipped = !blocked && outcome.skipped !== undefined;
    const { details = {}, failure = missingBase() } = outcome;
    return {
      ...base,
      status: blocked ? 'fail' : skipped ? 'skip' : 'pass',
      ...(skipped && { reason: outcome.skipped }),
      ...(failure && { status: 'error', reason: failure.message, remedy: failure.remedy }),
      ...(notes.length > 0 && { notes }),
      ...(suppressed && { suppressed }),
      ...(hidden.size && { baselined: hidden.size }),
      findings,
      details: typeof details === 'function' ? details(findings) : details,
    };
  } catch (error) {
    return errorResult(manifest.name, project.name, error);
  } finally {
    done();
  }
}

export async function gateAppliesTo(
  manifest: GateManifest,
  plan: PlanContext<object>,
): Promise<boolean> {
  return manifest.appliesTo?.(plan) ?? plan.project.files.some((file) => manifest.judges(file));
}

const presentPaths = memoise(
  (scope: Extract<Scope, { changed: unknown }>) => new Set(scope.changed.map(({ path }) => path)),
);

const touchedIn = memoise(touchedPaths);

const namedPaths = memoise((scope: Extract<Scope, { paths: unknown }>) => new Set(scope.paths));

function filesInScope(manifest: GateManifest, { project, scope }: GateRequest): string[] {
  const inScope = (file: string): boolean => {
    if ('paths' in scope) return selfAndAncestors(file).some((path) => namedPaths(scope).has(path));
    return !('changed' in scope) || presentPaths(scope).has(file);
  };
  return project.files.filter((file) => inScope(file) && manifest.judges(file));
}

async function hasWork(
  manifest: GateManifest,
  plan: PlanContext<object>,
  scope: Scope,
  files: readonly string[],
): Promise<boolean> {
  if (scope.kind === 'paths' && files.length === 0) return false;
  if (!('changed' in scope) || files.length > 0) return gateAppliesTo(manifest, plan);

  const { workspace, project } = plan;
  const touched = touchedIn(scope.changed);
  // The deletion may have taken the last file that the gate applied to.
  if (filesLostBy(project, touched, workspace, (file) => manifest.judges(file)).length > 0)
    return true;
  if (manifest.reachesAll?.(touched)) return gateAppliesTo(manifest, plan);
  if (!manifest.isReachedBy || touched.length === 0) return false;
  return (await gateAppliesTo(manifest, plan)) && manifest.isReachedBy(touched, plan);
}
