import { GatesError, memoise, readText, type PlanContext, type Snapshot } from '#core';
import { scanUrls } from '#readers/markdown';
import { isMarkdown } from '../files';
import type { DocReviewOptions } from '../options';
import { locate, originOf } from './locate';

type Context = PlanContext<DocReviewOptions>;

const scannedIn = memoise<Snapshot, Map<string, Promise<string[]>>>(() => new Map());

/** For each of a project's documents, the paths that its links may depend on. Nothing is parsed. */
export async function scanProject(context: Context): Promise<Map<string, string[]>> {
  const scanned = scannedIn(context.workspace.snapshot);
  const entries = context.project.files.filter(isMarkdown).map(async (file) => {
    const paths = scanned.get(file) ?? scanFile(file, context);
    scanned.set(file, paths);
    return [file, await paths] as const;
  });
  return new Map(await Promise.all(entries));
}

async function scanFile(file: string, { workspace, options }: Context): Promise<string[]> {
  try {
    const text = await readText(workspace.snapshot, file);
    const origin = originOf(workspace, options.sites, { file, text });
    return [...scanUrls(text)].flatMap((url) => locate(workspace, origin, url)?.lookedAt ?? []);
  } catch (error) {
    // A file that cannot be read has no links. Running the gate reports it.
    if (error instanceof GatesError) return [];
    throw error;
  }
}
