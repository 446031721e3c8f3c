import type { PlanContext } from '#core';
import { catalogOf, driftCachePathOf, LAYER_INFO, specFileOf } from '#readers/specs';
import { filesBehind } from './contracts/inputs';
import { isCompanion } from './inputs';
import { ownSpecFiles, recordedFiles, scanFile } from './scan';

/** What a change means for a project's documents. */
export interface Reach {
  /** The IDs of those that it changed. */
  changed: Set<string>;
  /** The IDs of those that rely on something that it changed. */
  dependents: Set<string>;
  /** What it changed: paths, the IDs of documents, and the layers that it brought into use. */
  causes: Set<string>;
}

export async function reachOf(
  touched: readonly string[],
  context: PlanContext<object>,
): Promise<Reach> {
  const { snapshot } = context.workspace;
  const specs = touched.flatMap((file) => specFileOf(file) ?? []);
  const causes = new Set([...touched, ...specs.map(({ id }) => id)]);
  const { files } = catalogOf(context.workspace);
  for (const layer of new Set(specs.map((spec) => spec.layer)))
    if (files.every((each) => each.layer !== layer || causes.has(each.file))) causes.add(layer);

  const mayBeNamed = specs.length > 0 || touched.some((file) => !snapshot.has(file));
  const mayBeIncluded = touched.some((file) => /\.(?:ya?ml|json)$/.test(file));
  const isCause = (each: string | undefined): boolean => each !== undefined && causes.has(each);
  const reach: Reach = { changed: new Set(), dependents: new Set(), causes };
  await Promise.all(
    ownSpecFiles(context).map(async (spec) => {
      const [scan, recorded, included] = await Promise.all([
        mayBeNamed ? scanFile(snapshot, spec) : { named: [], paths: [] },
        recordedFiles(snapshot, spec),
        mayBeIncluded && isCompanion(spec) ? filesBehind(snapshot, [spec.file]) : [],
      ]);
      const reliedOn = [
        ...scan.named,
        ...scan.paths,
        ...recorded,
        ...LAYER_INFO[spec.layer].requiredTags,
      ];
      if ([spec.id, driftCachePathOf(spec), ...included].some(isCause)) reach.changed.add(spec.id);
      else if (reliedOn.some(isCause)) reach.dependents.add(spec.id);
    }),
  );
  return reach;
}

export async function isReachedBy(
  touched: readonly string[],
  context: PlanContext<object>,
): Promise<boolean> {
  const { changed, dependents } = await reachOf(touched, context);
  return changed.size + dependents.size > 0;
}
