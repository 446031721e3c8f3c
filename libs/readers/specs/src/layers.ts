/** From the most upstream to the most downstream. */
export const LAYERS = [
  'BRD',
  'PRD',
  'EARS',
  'BDD',
  'ADR',
  'SYS',
  'REQ',
  'IMPL',
  'CTR',
  'SPEC',
  'TSPEC',
  'TASKS',
  'IPLAN',
] as const;
export type Layer = (typeof LAYERS)[number];

export interface LayerInfo {
  /** The number in its folder's name and in front matter. */
  number: number;
  /** The number that it had while IMPL was a layer of its own. */
  olderNumber?: number;
  /** The layers whose tags it must carry, where the workspace uses them. */
  requiredTags: readonly Layer[];
}

const through = (last: Layer): Layer[] => LAYERS.slice(0, LAYERS.indexOf(last) + 1);

export const LAYER_INFO: Record<Layer, LayerInfo> = {
  BRD: { number: 1, requiredTags: [] },
  PRD: { number: 2, requiredTags: through('BRD') },
  EARS: { number: 3, requiredTags: through('PRD') },
  BDD: { number: 4, requiredTags: through('EARS') },
  ADR: { number: 5, requiredTags: through('BDD') },
  SYS: { number: 6, requiredTags: through('ADR') },
  REQ: { number: 7, requiredTags: through('SYS') },
  IMPL: { number: 8, requiredTags: through('REQ') },
  CTR: { number: 8, olderNumber: 9, requiredTags: through('REQ') },
  SPEC: { number: 9, olderNumber: 10, requiredTags: through('REQ') },
  TSPEC: { number: 10, requiredTags: [...through('REQ'), 'SPEC'] },
  TASKS: { number: 11, requiredTags: [...through('REQ'), 'SPEC'] },
  IPLAN: { number: 12, requiredTags: [...through('REQ'), 'SPEC', 'TASKS'] },
};

/** For use inside a regular expression. */
export const LAYER_PATTERN = LAYERS.join('|');

/** The layer with this name, in any case. */
export function layerNamed(name: string): Layer | undefined {
  return LAYERS.find((layer) => layer === name.toUpperCase());
}

/** Negative when `a` is upstream of `b`. */
export function compareLayers(a: Layer, b: Layer): number {
  return LAYERS.indexOf(a) - LAYERS.indexOf(b);
}

/** `08_CTR` */
export function numberedFolderOf(layer: Layer): string {
  return `${String(LAYER_INFO[layer].number).padStart(2, '0')}_${layer}`;
}
