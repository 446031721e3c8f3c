import type { GateContext } from '../context';
import type { Finding } from '../finding';
import type { GateManifest } from '../gate';
import { projectRootOf, type Project, type Workspace } from '../workspace';
import { baselinePath, readBaseline } from './baseline';
import { changedSinceBase, mayRunAgain, type Judge } from './changed-since-base';
import { matchKnown } from './match-known';

type Context = Pick<
  GateContext<never>,
  'workspace' | 'project' | 'files' | 'recording' | 'sinceBase'
>;

const VERSION_1_NOTE =
  'A version 1 baseline hides findings, and can tell that one got graver only from the base. "nx-gates baseline --prune" upgrades it.';

/** Only a rename, or an edit under a version 1 entry, calls for `judge`. */
export async function hiddenByBaseline(
  manifest: GateManifest,
  { workspace, project, files, recording, sinceBase }: Context,
  findings: readonly Finding[],
  judge: Judge,
): Promise<{ hidden: Set<Finding>; notes: string[] }> {
  if (recording || findings.length === 0) return { hidden: new Set(), notes: [] };
  const { snapshot } = workspace;
  const baseline = baselinePath(project.root, manifest.name);
  const known = await readBaseline(snapshot, baseline);
  if (known.entries.length === 0) return { hidden: new Set(), notes: [] };

  const outOfScope = {
    files(): string[] {
      const seen = new Set([...files, ...findings.map(({ file }) => file)]);
      return project.files.filter((file) => !seen.has(file) && manifest.judges(file));
    },
    async judge(others: string[]): Promise<Finding[]> {
      const asked = new Set(others);
      const found = (await judge(others)).filter(({ file }) => asked.has(file));
      return mayBeBaselined(manifest, found);
    },
  };
  const hidden = await matchKnown(await mayBeBaselined(manifest, findings), known, {
    snapshot,
    isGone: isGoneFrom(project, workspace),
    ...(mayRunAgain(manifest) && { outOfScope }),
  });
  const lax = new Set(known.entries.flatMap(({ gravity, rule }) => (gravity ? [] : rule)));
  const doubted = [...hidden].filter(({ blocking, rule }) => blocking && lax.has(rule));
  async function changed(): Promise<Finding[]> {
    if (doubted.length === 0 || !mayRunAgain(manifest)) return [];
    const change = await sinceBase();
    if (!change.known) return [];
    return changedSinceBase(doubted, findings, { workspace, project, baseline }, change, judge);
  }
  // Where the base cannot be read or judged, the entry hides what it always did, and the note says so.
  for (const finding of await changed().catch(() => [])) hidden.delete(finding);
  return { hidden, notes: doubted.some((each) => hidden.has(each)) ? [VERSION_1_NOTE] : [] };
}

/** Whether another project's path exists is no input of this one, so that is never asked. */
export function isGoneFrom(project: Project, workspace: Workspace): (file: string) => boolean {
  return (file) => projectRootOf(workspace, file) !== project.root || !workspace.snapshot.has(file);
}

/** A failing command is never hidden, and what is already allowed needs no hiding. */
export async function mayBeBaselined(
  manifest: GateManifest,
  findings: readonly Finding[],
): Promise<Finding[]> {
  const shown = new Set(
    (await manifest.rules()).filter((rule) => rule.neverHidden).map(({ id }) => id),
  );
  return findings.filter(
    ({ rule, waived, adoptable }) => (adoptable ?? !shown.has(rule)) && waived === undefined,
  );
}
