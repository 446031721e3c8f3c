import {
  GatesError,
  isWithin,
  joinPath,
  leavesWorkspace,
  listSome,
  unique,
  type Snapshot,
} from '#core';
import {
  compareLayers,
  holderOf,
  isLayerTag,
  LAYERS,
  parseId,
  type Layer,
  type SpecIndex,
  type SpecNode,
} from '#readers/specs';
import type { ScaffoldRequest, Sources } from './request';

const REFERENCE_TEXT = /\.(?:md|markdown|mdx|txt)$/i;

/** Finds what `--from` names. Whatever does not exist is refused, never made up. */
export function resolveSources(
  { type: { layer }, from, projectRoot }: ScaffoldRequest,
  snapshot: Snapshot,
  index: SpecIndex,
): Sources {
  const sources: Sources = { upstream: [], files: [] };
  for (const written of unique(from)) {
    const path = joinPath(written.replaceAll('\\', '/'));
    const id = parseId(written.toUpperCase()) ?? parseId(written);
    const atPath =
      index.documentAt(path) ?? index.documents.find(({ name }) => name.ownFolder === path);
    const node = id
      ? index.resolve(id, joinPath(projectRoot ?? '.', 'docs'))
      : atPath && { document: atPath };
    if (node) sources.upstream.push(upstreamOnly(node, layer));
    else if (id) throw new GatesError(`${written} does not exist.`, upstreamAdvice(index, layer));
    else sources.files.push(...filesAt(path, layer, snapshot, index));
  }
  if (layer === 'CTR' && sources.files.length > 1) {
    throw new GatesError('A contract wraps one file.', 'Run the generator once for each.');
  }
  return sources;
}

function upstreamOnly(node: SpecNode, layer: Layer): SpecNode {
  const { id, unreadable } = node.document;
  if (unreadable[0]) throw new GatesError(unreadable[0].message, unreadable[0].remedy);
  if (compareLayers(node.document.layer, layer) < 0) return node;
  const remedy =
    layer === 'BRD'
      ? 'Give the path of a reference document.'
      : 'Name a document of an earlier layer.';
  throw new GatesError(`${id} is not upstream of the ${layer} layer.`, remedy);
}

function filesAt(path: string, layer: Layer, snapshot: Snapshot, index: SpecIndex): string[] {
  if (leavesWorkspace(path) || /^[a-z][a-z\d+.-]*:/i.test(path)) {
    throw new GatesError(`${path} is outside the workspace.`, 'Copy it into the workspace first.');
  }
  if (!snapshot.has(path) && !snapshot.hasDirectory(path)) {
    throw new GatesError(
      `${path} is neither an ID nor a file that git would track.`,
      'Give its path from the root of the workspace.',
    );
  }
  if (layer === 'CTR' && snapshot.has(path) && /\.(?:ya?ml|json)$/i.test(path)) return [path];
  if (layer !== 'BRD') {
    throw new GatesError(
      `${path} is not a spec document${layer === 'CTR' ? ' or a contract' : ''}.`,
      upstreamAdvice(index, layer),
    );
  }
  const files = snapshot.files.filter(
    (file) => isWithin(path, file) && REFERENCE_TEXT.test(file) && !index.documentAt(file),
  );
  if (files.length > 0) return files;
  throw new GatesError(`${path} holds no Markdown or plain text.`, 'Convert it to Markdown first.');
}

/** The documents of the nearest earlier layer that has any. */
export function likelyUpstream(index: SpecIndex, layer: Layer): string[] {
  const earlier = index.documents.filter((each) => compareLayers(each.layer, layer) < 0);
  return earlier.filter((each) => each.layer === earlier.at(-1)?.layer).map(({ id }) => id);
}

function upstreamAdvice(index: SpecIndex, layer: Layer): string {
  const ids = likelyUpstream(index, layer);
  return ids.length > 0
    ? `Name one that does: ${listSome(ids, 8)}.`
    : 'Write the upstream document first, or leave out --from.';
}

/** The sources themselves, and those of their own tags that resolve. */
export function inheritedTags(
  upstream: readonly SpecNode[],
  index: SpecIndex,
  notes: string[],
): Map<string, string[]> {
  const found = new Map<Layer, string[]>(LAYERS.map((layer) => [layer, []]));
  const dangling: string[] = [];
  for (const { document, element } of upstream) {
    found.get(document.layer)?.push(element && !element.legacy ? element.written : document.id);
    const all = document.tags.filter(isLayerTag);
    const own = all.filter((tag) => element && holderOf(document, tag) === element);
    // An element's own tag outranks those of its document for the same layer.
    const tags = [...own, ...all.filter(({ name }) => !own.some((tag) => tag.name === name))];
    for (const { target, value } of tags) {
      if (!target || compareLayers(target.layer, document.layer) >= 0) continue;
      const node = index.resolve(target, document.file);
      if (node) found.get(target.layer)?.push(node.element?.written ?? node.document.id);
      else dangling.push(value);
    }
  }
  if (dangling.length > 0)
    notes.push(
      `These tags resolve to nothing, and were not inherited: ${listSome(unique(dangling), 6)}.`,
    );
  const used = [...found].filter(([, values]) => values.length > 0);
  return new Map(used.map(([layer, values]) => [layer.toLowerCase(), unique(values)]));
}
