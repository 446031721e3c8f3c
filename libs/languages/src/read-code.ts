import { setImmediate } from 'node:timers/promises';
import { extname } from 'node:path';
import { defineStoredFact, isGoFile, once } from '#core';
import { CodeFile } from './node';
import { decodeTree, encodeTree } from './stored-tree';

export interface SourceText {
  path: string;
  text: string;
}

// The parser works on other threads while this one builds the trees.
const FILES_AT_ONCE = 8;
/** A shorter text is parsed in less time than it takes to store. */
const SHORTEST_STORED = 300;

const emptyFile = ({ path, text }: SourceText): CodeFile =>
  new CodeFile(path, isGoFile(path) ? 'go' : 'typescript', text);

const loadParser = once(() => import('./parser.js'));

const syntaxTree = defineStoredFact({
  name: 'syntax tree',
  // The extension chooses the grammar.
  contentOf: ({ path, text }: SourceText) =>
    text.length < SHORTEST_STORED ? undefined : `${extname(path)}\0${text}`,
  compute: async (source) => (await loadParser()).parseCode(emptyFile(source)),
  encode: encodeTree,
  decode: (stored, source) => decodeTree(stored, emptyFile(source)),
});

/** Gates and projects share a tree for as long as any of them holds it. */
const latest = new Map<string, WeakRef<CodeFile>>();

async function parseFile(source: SourceText): Promise<CodeFile> {
  const held = latest.get(source.path)?.deref();
  if (held?.text === source.text) return held;
  const file = await syntaxTree(source);
  latest.set(source.path, new WeakRef(file));
  return file;
}

/** Parses Go, TypeScript and JavaScript. The parser loads on first use. */
export async function parseFiles(sources: readonly SourceText[]): Promise<CodeFile[]> {
  const files: CodeFile[] = [];
  for (let start = 0; start < sources.length; start += FILES_AT_ONCE) {
    files.push(...(await Promise.all(sources.slice(start, start + FILES_AT_ONCE).map(parseFile))));
    // The parser's own trees are freed only between turns of the event loop.
    await setImmediate();
  }
  return files;
}
