import { isAlias, isMap, isScalar, isSeq, parseDocument, type Document } from 'yaml';
import { LineIndex, messageOf, type Location } from '#core';
import { expansionFault } from './expansion';

export type Key = string | number;

/** One YAML or JSON file. */
export interface YamlSource {
  file: string;
  text: string;
  document: Document.Parsed;
  /** Undefined when there is a `fault`. */
  value: unknown;
  /** Why the text has no value. Only the first, as the others tend to follow from it. */
  fault?: Location & { message: string };
  /** Where the key at `path` stands, or the nearest one above it that is written. */
  locate(path: readonly Key[]): Location;
}

export function parseYamlSource(file: string, text: string): YamlSource {
  const lines = new LineIndex(text);
  const at = (offset: number): Location => ({ file, ...lines.positionAt(offset) });
  const document = parseDocument(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  const source: YamlSource = {
    file,
    text,
    document,
    value: undefined,
    locate: (path) => at(offsetOf(document, path)),
  };
  const refuse = (offset: number, message: string): YamlSource => ({
    ...source,
    fault: { ...at(offset), message },
  });

  const [error] = document.errors;
  if (error?.code === 'MULTIPLE_DOCS') return refuse(error.pos[0], 'It holds a second document.');
  if (error?.code === 'RESOURCE_EXHAUSTION') return refuse(error.pos[0], 'It nests too deeply.');
  if (error) return refuse(error.pos[0], `${error.message}.`);
  const fault = expansionFault(document, text.length);
  if (fault) return refuse(fault.offset, fault.message);
  try {
    // The library's own limit refuses an anchor that is merely used often.
    return { ...source, value: document.toJS({ maxAliasCount: -1 }) };
  } catch (thrown) {
    return refuse(0, `${messageOf(thrown)}.`);
  }
}

function offsetOf(document: Document.Parsed, path: readonly Key[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    let marker: unknown;
    if (isMap(node)) {
      const pair = node.items.find(({ key }) => isScalar(key) && String(key.value) === `${step}`);
      [marker, node] = [pair?.key, pair?.value];
    } else if (isSeq(node)) marker = node = node.items[Number(step)];
    const start = (marker as { range?: number[] } | null | undefined)?.range?.[0];
    if (start === undefined) break;
    offset = start;
  }
  return offset;
}
