import {
  asRecord,
  GatesError,
  isRecord,
  joinPath,
  parentOf,
  relativePath,
  sha256,
  unique,
} from '#core';
import { fingerprintLines, isFingerprint } from './change-size';
import { DRIFT_CACHE, specFileOf, type SpecFile } from './file-names';
import { findIds } from './ids';

const SCHEMA_VERSION = '1.1';

/** What a document knew of one upstream file when it was last reviewed. */
export interface UpstreamRecord {
  /** As the cache has it: relative to the cache's folder. */
  written: string;
  /** From the workspace root. */
  file: string;
  /** The hex SHA-256. Unset where the cache has a stand-in such as `sha256:pending`. */
  hash?: string;
  size?: number;
  /** From `fingerprintLines`. Caches that other tools wrote have none. */
  lines?: string;
  /** From `ownElementIds`. */
  elements?: string[];
}

export interface DriftCache {
  file: string;
  /** The whole JSON, so that keys which this does not know are written back. */
  data: Record<string, unknown>;
  upstream: UpstreamRecord[];
}

/** An upstream file as it is now. */
export interface UpstreamState {
  file: string;
  bytes: Buffer;
  /** Decoded, with `\n` line endings. */
  text: string;
  version?: string;
}

/** A document has a cache only in a folder of its own. */
export function driftCachePathOf({ ownFolder }: Pick<SpecFile, 'ownFolder'>): string | undefined {
  return ownFolder === undefined ? undefined : joinPath(ownFolder, DRIFT_CACHE);
}

/** The IDs of its own elements that a spec file has, so that their removal can be told later. */
export function ownElementIds({ file, text }: Pick<UpstreamState, 'file' | 'text'>): string[] {
  const id = specFileOf(file)?.id;
  const own = findIds(text).filter(({ code, document }) => code !== undefined && document === id);
  return unique(own.map(({ key }) => key));
}

/** Reads versions 1.0 and 1.1, and the fixers' `upstream_state`. Throws on anything else. */
export function parseDriftCache(file: string, text: string): DriftCache {
  const remedy = 'Restore it from git, or delete it and run "nx-gates fix --accept-drift".';
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new GatesError(`${file} is not valid JSON: ${(error as Error).message}.`, remedy);
  }
  if (!isRecord(data)) throw new GatesError(`${file} is not a JSON object.`, remedy);
  const version = data.schema_version;
  if ((typeof version === 'string' || typeof version === 'number') && parseInt(String(version)) > 1)
    throw new GatesError(`${file} has the unknown version ${version}.`, 'Upgrade nx-gates.');

  const entries = { ...asRecord(data.upstream_state), ...asRecord(data.upstream_documents) };
  const upstream = Object.entries(entries).map(([written, value]): UpstreamRecord => {
    const { hash, file_size: size, line_hashes: lines, element_ids: ids } = asRecord(value);
    return {
      written,
      file: joinPath(parentOf(file), written.replace(/#.*/, '')),
      hash:
        typeof hash === 'string'
          ? /^(?:sha256:)?([\da-f]{64})$/i.exec(hash)?.[1]?.toLowerCase()
          : undefined,
      size: typeof size === 'number' ? size : undefined,
      lines: isFingerprint(lines) ? lines : undefined,
      elements: typeof ids === 'string' ? ids.split(' ') : undefined,
    };
  });
  return { file, data, upstream };
}

export interface DriftCacheUpdate {
  /** The cache's path. */
  file: string;
  documentId: string;
  documentVersion?: string;
  /** An ISO date and time. */
  now: string;
  /** The files to record as they are now. */
  upstream: readonly UpstreamState[];
  /** The cache as it was. Whatever the update does not name stays. */
  earlier?: DriftCache;
  /** Records to drop, by their `written` path. */
  drop?: readonly string[];
  /** For each list, such as `merge_history`, the entries to add to it. */
  append?: Record<string, readonly object[]>;
}

/** The text of a new or an updated cache. */
export function formatDriftCache(update: DriftCacheUpdate): string {
  const { file, earlier, drop = [], append = {} } = update;
  const { upstream_state: state, ...data } = earlier?.data ?? {};
  const records = new Map(
    Object.entries({ ...asRecord(state), ...asRecord(data.upstream_documents) }),
  );
  for (const written of drop) records.delete(written);
  for (const { file: source, bytes, text, version } of update.upstream) {
    const known = earlier?.upstream.find((record) => record.file === source)?.written;
    const written = known ?? relativePath(parentOf(file), source);
    records.set(written, {
      ...asRecord(records.get(written)),
      hash: `sha256:${sha256(bytes)}`,
      file_size: bytes.length,
      ...(version !== undefined && { version }),
      line_hashes: fingerprintLines(text),
      element_ids: ownElementIds({ file: source, text }).join(' ') || undefined,
    });
  }
  const lists = Object.entries(append)
    .filter(([, added]) => added.length > 0)
    .map(([key, added]): [string, unknown[]] => [key, [data[key] ?? [], added].flat()]);
  const cache = {
    schema_version: SCHEMA_VERSION,
    document_id: update.documentId,
    ...data,
    ...(update.documentVersion !== undefined && { document_version: update.documentVersion }),
    last_reviewed: update.now,
    upstream_documents: Object.fromEntries(records),
    ...Object.fromEntries(lists),
  };
  return `${JSON.stringify(cache, null, 2)}\n`;
}
