import {
  GatesError,
  groupBy,
  LineIndex,
  nameOf,
  once,
  parentOf,
  readText,
  type Snapshot,
} from '#core';
import { readMarkdown } from '#readers/markdown';
import { fieldOf, readFields, stageOf } from './control';
import type { SpecDocument, SpecPart } from './document';
import { readElements } from './elements';
import type { SpecFile } from './file-names';
import { readFrontMatter } from './front-matter';
import { readPlaceholders } from './placeholders';
import { readSections } from './sections';
import { readTags } from './tags';
import { documentTypeOf } from './types';

type Loaded = SpecPart & { failure?: GatesError };

const REDIRECT = /^[ \t#]*(?:<!-- *)?@redirect\b/m;
const STUB_HEAD = 600;

/** Reads the files that share an ID. More than one document means that the ID was taken twice. */
export async function readDocuments(
  snapshot: Snapshot,
  files: readonly SpecFile[],
): Promise<SpecDocument[]> {
  const loaded = await Promise.all(files.map((file) => load(snapshot, file)));
  const real = loaded.filter(({ text }) => !REDIRECT.test(text.slice(0, STUB_HEAD)));
  return [...groupBy(real, (file) => documentKeyOf(file, real)).values()].map(toDocument);
}

async function load(snapshot: Snapshot, spec: SpecFile): Promise<Loaded> {
  try {
    if (spec.extension !== 'md') {
      const text = await readText(snapshot, spec.file);
      return { ...spec, text, lines: once(() => new LineIndex(text)) };
    }
    const markdown = await readMarkdown(snapshot, spec.file);
    const frontMatter = documentTypeOf(spec.layer) && readFrontMatter(markdown);
    return { ...spec, text: markdown.text, lines: markdown.lines, markdown, frontMatter };
  } catch (error) {
    if (!(error instanceof GatesError)) throw error;
    return { ...spec, text: '', lines: () => new LineIndex(''), failure: error };
  }
}

/** A folder named for the ID is one document. Elsewhere, each whole file is. */
function documentKeyOf(file: SpecFile, all: readonly SpecFile[]): string {
  if (file.ownFolder !== undefined) return file.ownFolder;
  const folder = parentOf(file.file);
  const wholes = all.filter(
    (each) => parentOf(each.file) === folder && each.part === undefined && !isData(each),
  );
  const slug = wholes.find((each) => each.slug === file.slug)?.slug ?? wholes[0]?.slug;
  return `${folder}/${slug ?? ''}`;
}

const isData = ({ extension }: SpecFile): boolean => /^(?:ya?ml|json)$/.test(extension);

function toDocument(files: [Loaded, ...Loaded[]]): SpecDocument {
  const isNamedAsFolder = ({ ownFolder = '', slug }: SpecFile): boolean =>
    nameOf(ownFolder).endsWith(`_${slug}`);
  const [first] = files.sort(
    (a, b) =>
      Number(isData(a)) - Number(isData(b)) ||
      (a.part ?? -1) - (b.part ?? -1) ||
      Number(isNamedAsFolder(b)) - Number(isNamedAsFolder(a)),
  );
  const { id, layer, number } = first;
  const type = documentTypeOf(layer);
  const companion = type?.companion && files.find(isData);
  const parts = files.filter((file) => !file.failure && !(type && isData(file)));
  const fields = readFields(parts);
  const status = fieldOf({ type, fields }, 'status')?.value;
  const { elements, redefinitions } = readElements(parts, type);
  return {
    id,
    layer,
    number,
    type,
    title: titleOf(first),
    file: first.file,
    name: first,
    files: files.map(({ file }) => file),
    parts,
    ...(companion && { companion: companion.file, companionText: companion.text }),
    unreadable: files.flatMap(({ file, failure }) =>
      failure ? { file, message: failure.message, remedy: failure.remedy } : [],
    ),
    fields,
    status,
    stage: stageOf(status ?? '') ?? 'draft',
    version: /^v?(\d+(?:\.\d+){0,2})/.exec(fieldOf({ type, fields }, 'version')?.value ?? '')?.[1],
    sections: parts.flatMap(readSections),
    elements,
    redefinitions,
    criteria: elements.filter(({ code }) => type?.criterionCodes.includes(code)),
    tags: parts.flatMap(readTags),
    placeholders: type ? parts.flatMap(readPlaceholders) : [],
  };
}

function titleOf({ markdown, text, slug, layer }: SpecPart): string {
  const titles =
    markdown?.headings.filter(({ depth }) => depth === 1).map((each) => each.text) ?? [];
  const written =
    titles.find((each) => each.startsWith(`${layer}-`)) ??
    titles[0] ??
    /^[ \t]*(?:Feature:|title:) *(?! )"?(.*?)"?$/m.exec(text)?.[1];
  const title = written?.replace(/^[A-Z]+-\d+(?:\.\d+)?[:\s–—-]+/, '').replace(/ - Index$/, '');
  return title ?? slug.replaceAll('_', ' ');
}
