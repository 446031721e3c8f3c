import { GatesError, joinPath, listSome, nameOf, readText, selfAndAncestors, unique } from '#core';
import { loadYamlWriter, readContract, type YamlWriter } from '#readers/contracts';
import { readMarkdown } from '#readers/markdown';
import {
  catalogOf,
  companionOf,
  documentId,
  DRIFT_CACHE,
  formatDriftCache,
  nextFreeNumber,
  readSpecs,
  scoreEdits,
  scoresOf,
  type SpecDocument,
  type SpecIndex,
} from '#readers/specs';
import { ctrContent } from './contracts/contract-content';
import { layerFolderOf, slugOf, titleOf } from './naming';
import { withTexts } from './overlay';
import { register } from './registers';
import type {
  Content,
  Draft,
  Scaffold,
  ScaffoldRequest,
  ScaffoldWorkspace,
  Sources,
} from './request';
import { inheritedTags, likelyUpstream, resolveSources } from './sources';
import { brdContent } from './templates/brd';
import { earsContent } from './templates/ears';
import { renderDocument } from './templates/render';
import { reqContent } from './templates/req';

const CONTENTS: Record<
  string,
  ((draft: Draft, writer: YamlWriter) => Content | Promise<Content>) | undefined
> = {
  BRD: brdContent,
  EARS: earsContent,
  REQ: reqContent,
  CTR: ctrContent,
};

/** Works out the files of a new document. It writes nothing. */
export async function scaffoldDocument(
  workspace: ScaffoldWorkspace,
  request: ScaffoldRequest,
): Promise<Scaffold> {
  const [draft, writer] = await Promise.all([planDraft(workspace, request), loadYamlWriter()]);
  const { id, snapshot, notes } = draft;
  const content = (await CONTENTS[request.type.layer]?.(draft, writer)) ?? { sections: {} };
  const pages = renderDocument(draft, content, writer);
  const file = pages[0]?.[0] ?? '';
  const others = Object.entries(content.files ?? {}).filter(([path]) => !snapshot.has(path));
  const created = new Map([...pages, ...others]);

  async function readBack(): Promise<[SpecDocument, SpecIndex]> {
    const layers = [...draft.tags.values()]
      .flat()
      .flatMap((tag) => draft.index.resolve(tag)?.document.id ?? []);
    const index = await readSpecs({ ...workspace, snapshot: withTexts(snapshot, created) }, [
      id,
      ...layers,
    ]);
    const document = index.documentAt(file);
    if (document) return [document, index];
    throw new GatesError(
      `${draft.folder} would not be checked, as it is ignored or set aside.`,
      'Name another project with --project.',
    );
  }

  // The score is the one that the gate computes, never a claim.
  const [document, index] = await readBack();
  const scores = scoresOf(document, index);
  const edits = scores
    .flatMap((score) => scoreEdits(document, score))
    .flatMap((each) => each.edits.map((edit) => ({ ...edit, file: each.file })));
  for (const { file: path, start, end, text } of edits.sort((a, b) => b.start - a.start)) {
    const page = created.get(path) ?? '';
    created.set(path, page.slice(0, start) + text + page.slice(end));
  }
  if (request.type.companion === 'optional') {
    const [scored] = await readBack();
    const comment = '# Made from the Markdown. After an edit there, "nx-gates fix" updates it.';
    created.set(`${draft.stem}.yaml`, `${comment}\n${writer.toYaml(companionOf(scored))}`);
  }
  const cache = joinPath(draft.folder, DRIFT_CACHE);
  if (request.from.length > 0) created.set(cache, await driftCache(draft, cache, document.version));

  const scaffold: Scaffold = { id, file, created, edited: [], scores, notes };
  await register(draft, scaffold);
  return scaffold;
}

async function planDraft(workspace: ScaffoldWorkspace, request: ScaffoldRequest): Promise<Draft> {
  const { snapshot, projectRoots } = workspace;
  const { layer } = request.type;
  const index = await readSpecs(workspace);
  const sources = resolveSources(request, snapshot, index);
  const name = request.name?.trim() || (await nameFrom(sources, workspace));
  if (!name)
    throw new GatesError(
      `The ${layer} needs a name.`,
      `Give one, as in "nx g ${layer.toLowerCase()} orders".`,
    );
  const slug = slugOf(name);

  // With no project named, a document goes beside its upstream one.
  const nearRoot = sources.upstream[0]?.document.name.root;
  const projectRoot =
    request.projectRoot ??
    selfAndAncestors(nearRoot ?? '.').find((each) => projectRoots.includes(each)) ??
    '.';
  const layerFolder = layerFolderOf(workspace, layer, projectRoot, nearRoot);
  // An ignored document still holds its number.
  const number = nextFreeNumber(catalogOf({ snapshot }), layer);
  const id = documentId(layer, number);
  const folder = joinPath(layerFolder, `${id}_${slug}`);

  const notes: string[] = [];
  const twin = index.documents.find((each) => each.layer === layer && each.name.slug === slug);
  if (twin) notes.push(`${twin.id} has the same name, and was left as it is.`);
  const candidates = sources.upstream.length === 0 ? likelyUpstream(index, layer) : [];
  if (candidates.length > 0)
    notes.push(`It has no upstream tag. --from takes one, such as ${listSome(candidates)}.`);
  return {
    ...sources,
    request,
    snapshot,
    index,
    id,
    number,
    notes,
    layerFolder,
    folder,
    title: titleOf(name),
    stem: joinPath(folder, `${id}_${slug}`),
    tags: inheritedTags(sources.upstream, index, notes),
  };
}

async function nameFrom(
  { upstream: [node], files: [file] }: Sources,
  { snapshot }: ScaffoldWorkspace,
): Promise<string | undefined> {
  if (node) {
    const title = node.element?.title || node.document.title;
    return title.replace(
      /(?<!\W)\W+(?:(?:business|product|atomic|formal|system) )?requirements?(?: document)?$/i,
      '',
    );
  }
  if (!file) return undefined;
  const stem = nameOf(file).replace(/\.\w+$/, '');
  if (!/\.(?:ya?ml|json)$/i.test(file)) {
    return (
      (await readMarkdown(snapshot, file)).headings.find(({ depth }) => depth === 1)?.text ?? stem
    );
  }
  const { root } = await readContract(snapshot, file);
  return root.at('info', 'title').text ?? root.at('title').text ?? stem;
}

async function driftCache(
  draft: Draft,
  file: string,
  documentVersion: string | undefined,
): Promise<string> {
  const { snapshot, upstream, files, request, id } = draft;
  const parts = unique(upstream.map(({ document }) => document)).flatMap(
    ({ parts: all, version }) => all.map((part) => ({ file: part.file, version })),
  );
  const states = [...parts, ...files.map((each) => ({ file: each }))].map(async (each) => ({
    ...each,
    bytes: await snapshot.read(each.file),
    text: await readText(snapshot, each.file),
  }));
  return formatDriftCache({
    file,
    documentId: id,
    documentVersion,
    now: request.now,
    upstream: await Promise.all(states),
  });
}
