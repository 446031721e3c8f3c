import { LineIndex } from '#core';
import { isEnvFile } from './file-kinds';

/** One scalar value of a configuration file. */
export interface Setting {
  file: string;
  line: number;
  column: number;
  /** The keys that lead to it. An item of a list has the list's keys. */
  keys: string[];
  /** The last of `keys`, or the NAME of a `NAME=value` item. */
  key: string;
  value: string;
}

const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?([\w./:@-]+)[ \t]*=[ \t]*("[^"\n]*"|'[^'\n]*'|\S*)/gm;

export async function parseSettings(file: string, text: string): Promise<Setting[]> {
  if (/\.(ya?ml|json)$/.test(file) && !isEnvFile(file))
    return (await import('./yaml-settings.js')).parseYamlSettings(file, text);
  const lines = new LineIndex(text);
  return Array.from(text.matchAll(ASSIGNMENT), ({ 1: key = '', 2: value = '', index }) => ({
    file,
    ...lines.positionAt(index),
    keys: [key],
    key,
    value: value.replace(/^(["'])(.*)\1$/, '$2'),
  }));
}
