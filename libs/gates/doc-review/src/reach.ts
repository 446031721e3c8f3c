import { parentOf, selfAndAncestors, type PlanContext, type Snapshot } from '#core';
import { isMarkdown } from './files';
import type { DocReviewOptions } from './options';

type Context = PlanContext<DocReviewOptions>;

/** What a change may have taken from under a link: edited pages, and files and folders that went. */
export function disturbedPaths(touched: readonly string[], snapshot: Snapshot): Set<string> {
  const disturbed = touched.flatMap((file) => {
    if (snapshot.has(file)) return isMarkdown(file) ? [file] : [];
    const folders = selfAndAncestors(parentOf(file));
    return [file, ...folders.filter((folder) => !snapshot.hasDirectory(folder))];
  });
  return new Set(disturbed);
}

/** The project's documents that may link to one of these paths. */
export async function findReferrers(
  paths: ReadonlySet<string>,
  context: Context,
): Promise<string[]> {
  if (paths.size === 0) return [];
  const scanned = await (await import('./links/scan.js')).scanProject(context);
  return [...scanned]
    .filter(([, linked]) => linked.some((path) => paths.has(path)))
    .map(([file]) => file);
}

export async function isReachedBy(touched: readonly string[], context: Context): Promise<boolean> {
  const paths = disturbedPaths(touched, context.workspace.snapshot);
  return (await findReferrers(paths, context)).length > 0;
}
