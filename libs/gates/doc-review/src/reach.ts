import {
  memoise,
  parentOf,
  selfAndAncestors,
  unlessRefused,
  type PlanContext,
  type Workspace,
} from '#core';
import { parseStoredMarkdown, readMarkdown } from '#readers/markdown';
import { isMarkdown } from './files';
import type { DocReviewOptions } from './options';

type Context = PlanContext<DocReviewOptions>;

/** What a change may have taken from under a link: edited pages, and files and folders that went. */
export function disturbedPaths(
  touched: readonly string[],
  workspace: Workspace,
): Promise<Set<string>> {
  // Every project asks the same.
  const [known, key] = [disturbedIn(workspace), touched.join('\0')];
  const disturbed = known.get(key) ?? findDisturbed(touched, workspace);
  known.set(key, disturbed);
  return disturbed;
}

const disturbedIn = memoise<Workspace, Map<string, Promise<Set<string>>>>(() => new Map());

async function findDisturbed(
  touched: readonly string[],
  workspace: Workspace,
): Promise<Set<string>> {
  const { snapshot } = workspace;
  const gone = touched
    .filter((file) => !snapshot.has(file))
    .flatMap((file) => [
      file,
      ...selfAndAncestors(parentOf(file)).filter((folder) => !snapshot.hasDirectory(folder)),
    ]);
  const pages = touched.filter((file) => snapshot.has(file) && isMarkdown(file));
  const kept = await Promise.all(pages.map((file) => keepsItsAnchors(file, workspace)));
  return new Set([...gone, ...pages.filter((_, index) => !kept[index])]);
}

/** Most edits remove no heading, and then a commit need not search every other page. */
async function keepsItsAnchors(
  file: string,
  { snapshot, readAtHead }: Workspace,
): Promise<boolean> {
  if (!readAtHead || snapshot.isOpaque(file)) return false;
  const kept = await unlessRefused(async () => {
    const [bytes, page, { hasAllAnchorsOf }] = await Promise.all([
      readAtHead(file),
      readMarkdown(snapshot, file),
      import('./links/anchors.js'),
    ]);
    return bytes && hasAllAnchorsOf(page, await parseStoredMarkdown(file, bytes));
  });
  return kept === true;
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
  const paths = await disturbedPaths(touched, context.workspace);
  return (await findReferrers(paths, context)).length > 0;
}
