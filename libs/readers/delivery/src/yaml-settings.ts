import { isAlias, isMap, isScalar, isSeq } from 'yaml';
import { LineIndex, parseYamlLeniently } from '#core';
import type { Setting } from './setting';

/**
 * Aliases are not expanded, since their anchors are read. `withAliases` expands those of a scalar,
 * for when the key matters. A template gives what can be parsed.
 */
export function parseYamlSettings(file: string, text: string, withAliases = false): Setting[] {
  const lines = new LineIndex(text);
  const settings: Setting[] = [];
  const anchors = new Map<string, unknown>();

  function visit(node: unknown, keys: string[]): void {
    if (isAlias(node)) visit(anchors.get(node.source), keys);
    else if (isSeq(node)) for (const item of node.items) visit(item, keys);
    else if (isMap(node)) {
      // Kubernetes writes a variable as { name, value }.
      const name = node.get('name');
      for (const { key, value } of node.items) {
        const written = isScalar(key) ? String(key.value) : '';
        visit(value, [...keys, written === 'value' && typeof name === 'string' ? name : written]);
      }
    } else if (isScalar(node)) {
      if (withAliases && node.anchor) anchors.set(node.anchor, node);
      const value = node.source ?? '';
      const [, variable, assigned] =
        keys.at(-1) === 'environment' ? (/^(\w+)=(.*)$/.exec(value) ?? []) : [];
      settings.push({
        file,
        ...lines.positionAt(node.range?.[0] ?? 0),
        keys,
        key: variable ?? keys.at(-1) ?? '',
        value: assigned ?? value,
      });
    }
  }

  for (const document of parseYamlLeniently(file, text)) visit(document.contents, []);
  return settings;
}
