import { isAlias, isMap, isScalar, isSeq, type Document } from 'yaml';
import { LineIndex, parseYaml, type Location } from '#core';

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
  const { document, value, fault } = parseYaml(text, { merge: true });
  return {
    file,
    text,
    document,
    value,
    ...(fault && { fault: { ...at(fault.offset), message: fault.message } }),
    locate: (path) => at(offsetOf(document, path)),
  };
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
