import { nameOf, parentOf } from '#core';
import { documentId } from './ids';
import { LAYER_PATTERN, layerNamed, type Layer } from './layers';
import { documentTypeOf } from './types';

export const DRIFT_CACHE = '.drift_cache.json';
export const ARCHIVE_FOLDER = '.archive';

/** What a path says about a file that belongs to a spec document. */
export interface SpecFile {
  file: string;
  /** Its document's ID. */
  id: string;
  layer: Layer;
  number: number;
  /** The 2 of `BRD-01.2_requirements.md`. It counts files, not sections. */
  part?: number;
  slug: string;
  extension: string;
  /** The folder that holds the layers' folders, such as `docs`. */
  root: string;
  /** `docs/08_CTR` or `docs/CTR`, if it lies below one. */
  layerFolder?: string;
  /** The folder around it that is named for a document, if there is one. */
  ownFolder?: string;
}

const NAME = new RegExp(
  String.raw`^(${LAYER_PATTERN})-(\d{2,4})(?:\.(\d{1,2})(?:\.\d{1,2})?)?(?:([_-])(.+))?\.(md|ya?ml|json|feature)$`,
);
const OWN_FOLDER = new RegExp(String.raw`^(?:${LAYER_PATTERN})-\d{2,4}(?:[_-]|$)`);
const LAYER_FOLDER = new RegExp(String.raw`^(?:\d\d[_-])?(?:${LAYER_PATTERN})$`);
const NOT_A_DOCUMENT =
  /TEMPLATE|(?:review|fix|audit|validation)_report_v\d+$|(?:^|_)v[\d.]+_archived$/;
const SET_ASIDE = /^_?(?:(?:backups?|archived?)(?:[_-]\d.*)?|(?:\d\d_)?REF)$/i;

/**
 * Undefined for whatever is no part of a document: `-00` files, reports, templates, and the
 * contents of backup, archive and reference folders. Only its text gives a redirect stub away.
 */
export function specFileOf(file: string): SpecFile | undefined {
  const [, name = '', digits, part, separator, slug = '', extension = ''] =
    NAME.exec(nameOf(file)) ?? [];
  const [layer, number] = [name ? layerNamed(name) : undefined, Number(digits)];
  if (!layer || number === 0 || NOT_A_DOCUMENT.test(slug)) return undefined;

  const folders = file.split('/').slice(0, -1);
  // A project may be called "archive", so such a name counts only below the last `docs`.
  const belowDocs = folders.slice(folders.lastIndexOf('docs') + 1);
  if (
    folders.some((each) => each.startsWith('.')) ||
    belowDocs.some((each) => SET_ASIDE.test(each))
  )
    return undefined;

  const layerAt = folders.findLastIndex((folder) => LAYER_FOLDER.test(folder));
  // Elsewhere, `ADR-001-use-postgres.md` follows some other convention.
  if (layerAt < 0 && (separator !== '_' || !documentTypeOf(layer))) return undefined;
  const upTo = (index: number): string | undefined =>
    index < 0 ? undefined : folders.slice(0, index + 1).join('/');
  const layerFolder = upTo(layerAt);
  const ownAt = folders.findLastIndex((folder) => OWN_FOLDER.test(folder));
  const ownFolder = ownAt > layerAt ? upTo(ownAt) : undefined;
  return {
    file,
    id: documentId(layer, number),
    layer,
    number,
    slug,
    extension,
    ...(part !== undefined && { part: Number(part) }),
    root: parentOf(layerFolder ?? ownFolder ?? file),
    layerFolder,
    ownFolder,
  };
}

/** Whether the file is part of a BRD, EARS, REQ or CTR document. */
export function isTypedSpecFile(file: string): boolean {
  const spec = specFileOf(file);
  return spec !== undefined && documentTypeOf(spec.layer) !== undefined;
}

/** Whether the file is in the archive that accepting a large drift leaves in a document's folder. */
export function isArchivedSpec(file: string): boolean {
  const at = file.indexOf(`/${ARCHIVE_FOLDER}/`);
  return at > 0 && OWN_FOLDER.test(nameOf(file.slice(0, at)));
}
