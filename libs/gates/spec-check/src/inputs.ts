import { asGlob, groupBy, unique, type GateInputs, type PlanContext } from '#core';
import { catalogOf, DRIFT_CACHE, LAYER_INFO, LAYERS, parseId } from '#readers/specs';
import { filesBehind } from './contracts/inputs';
import { documentsAround, ownSpecFiles, recordedFiles, scanFile } from './scan';

export async function inputsOf(context: PlanContext<object>): Promise<GateInputs> {
  const { snapshot } = context.workspace;
  const catalog = catalogOf(context.workspace);
  const own = ownSpecFiles(context);
  const [around, scans, recorded, behind] = await Promise.all([
    documentsAround(
      snapshot,
      catalog,
      own.map(({ id }) => id),
    ),
    Promise.all(own.map((file) => scanFile(snapshot, file))),
    Promise.all(own.map((file) => recordedFiles(snapshot, file))),
    filesBehind(
      snapshot,
      own.filter(isCompanion).map(({ file }) => file),
    ),
  ]);

  // Whether a layer is in use decides whether its tag is required. One file proves that it is.
  const required = unique(own.flatMap(({ layer }) => LAYER_INFO[layer].requiredTags));
  const witnesses = required.flatMap((layer) => {
    const files = catalog.files.filter((file) => file.layer === layer);
    if (files.some(({ id }) => around.has(id))) return [];
    return files[0] ? asGlob(files[0].file) : `**/${layer}-*`;
  });
  const paths = [...scans.flatMap((scan) => scan.paths), ...recorded.flat(), ...behind];
  return {
    projectFiles: [`**/{${LAYERS.join(',')}}-*`, `**/${DRIFT_CACHE}`],
    workspaceFiles: unique([...globsFor(around), ...witnesses, ...paths.sort().map(asGlob)]),
    // For breaking changes, and to size a drift whose record has only a hash.
    mergeBase:
      own.some(({ layer }) => layer === 'CTR') || recorded.some(({ length }) => length > 0),
  };
}

export function isCompanion({ layer, extension }: { layer: string; extension: string }): boolean {
  return (layer === 'CTR' || layer === 'BRD') && extension !== 'md';
}

/** By name and not by path, so that a document that appears, moves or is duplicated counts too. */
function globsFor(ids: Iterable<string>): string[] {
  const parsed = [...ids].sort().flatMap((id) => parseId(id) ?? []);
  return Array.from(
    groupBy(parsed, ({ layer }) => layer),
    ([layer, same]) => {
      const spellings = same.flatMap(({ number }) =>
        [2, 3, 4].map((width) => String(number).padStart(width, '0')),
      );
      return `**/${layer}-{${unique(spellings).join(',')}}{.,_,-}*`;
    },
  );
}
