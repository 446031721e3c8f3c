// A version 1 entry does not say how grave its finding was, or in which statement. The base does.
import { removedPaths, type KnownChange } from '../change';
import type { Finding } from '../finding';
import type { GateManifest } from '../gate';
import { groupBy, memoise } from '../records';
import type { Snapshot } from '../snapshot/snapshot';
import { projectRootOf, type Project, type Workspace } from '../workspace';
import { baselinePath, readBaseline } from './baseline';
import { remember } from './known-findings';
import { matchKnown } from './match-known';

/** Runs the gate on some files of the project, as this workspace has them. */
export type Judge = (files: string[], at?: Place) => Promise<Finding[]>;

interface Place {
  workspace: Workspace;
  project: Project;
}

/** The user's commands are slow or costly, and never run twice. */
export function mayRunAgain({ runsCommands, asksCommands }: GateManifest): boolean {
  return !runsCommands && !asksCommands;
}

/** Whether what a gate's baseline hides in a project can depend on the merge base. */
export async function baselineNeedsBase(
  manifest: GateManifest,
  snapshot: Snapshot,
  project: Project,
): Promise<boolean> {
  if (!mayRunAgain(manifest)) return false;
  const { entries } = await readBaseline(snapshot, baselinePath(project.root, manifest.name));
  return entries.some(({ gravity }) => !gravity);
}

/**
 * Those of `doubted` that the base had too, but milder or in another statement. A path through the
 * code that the base lacked is among them too, unless the baseline was recorded on this branch.
 */
export async function changedSinceBase(
  doubted: readonly Finding[],
  findings: readonly Finding[],
  { workspace, project, baseline }: Place & { baseline: string },
  change: KnownChange,
  judge: Judge,
): Promise<Finding[]> {
  const changed = changedPaths(change);
  const touched = doubted.filter((finding) =>
    [finding, ...(finding.flow ?? []), ...(finding.related ?? [])].some(({ file }) =>
      changed.has(file),
    ),
  );
  const edited = new Set(touched.map(({ file }) => file));
  if (edited.size === 0) return [];

  const before = await workspaceBefore(workspace)(change);
  const then = before.projects.find(({ root }) => root === project.root);
  const wanted = new Set([...edited, ...removedPaths(change.files)]);
  const files = then?.files.filter((file) => wanted.has(file)) ?? [];
  if (!then || files.length === 0) return [];
  const found = await judge(files, { workspace: before, project: then });
  const earlier = await remember(
    found.filter(({ file }) => wanted.has(file)),
    before.snapshot,
  );

  const { snapshot } = workspace;
  const context = { snapshot, isGone: (file: string): boolean => !snapshot.has(file) };
  const now = findings.filter(({ file }) => edited.has(file));
  const same = await matchKnown(now, earlier, context);
  const entries = earlier.entries.map((entry) => ({ ...entry, gravity: undefined }));
  const alike = await matchKnown(now, { ...earlier, entries }, context);
  const isNewPath = ({ flow }: Finding): boolean => flow !== undefined && !changed.has(baseline);
  return touched.filter(
    (finding) => !same.has(finding) && (alike.has(finding) || isNewPath(finding)),
  );
}

const changedPaths = memoise(({ files }: KnownChange) => new Set(files.map(({ path }) => path)));

/** Today's projects and config, with the files of the merge base. */
const workspaceBefore = memoise((workspace: Workspace) =>
  memoise(async (change: KnownChange): Promise<Workspace> => {
    const snapshot = await change.before();
    const owned = groupBy(
      snapshot.files.filter((file) => !workspace.config.ignores(file)),
      (file) => projectRootOf(workspace, file),
    );
    const projects = workspace.projects.map((each) => ({
      ...each,
      files: owned.get(each.root) ?? [],
    }));
    return { ...workspace, snapshot, projects, readAtHead: undefined };
  }),
);
