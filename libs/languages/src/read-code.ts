import { extname } from 'node:path';
import {
  defineStoredFact,
  ignoreRefusal,
  isGoFile,
  LIMITS,
  nestedTooDeeply,
  once,
  tooLarge,
} from '#core';
import { CodeFile, type Language } from './node';
import { decodeTree, encodeTree } from './stored-tree';

export interface SourceText {
  path: string;
  text: string;
}

/** A shorter text is parsed in less time than it takes to store. */
const SHORTEST_STORED = 300;

const emptyFile = ({ path, text }: SourceText): CodeFile =>
  new CodeFile(path, isGoFile(path) ? 'go' : 'typescript', text);

const FRONT_ENDS = {
  go: once(async () => (await import('./go/index.js')).parseGo),
  typescript: once(async () => (await import('./typescript/index.js')).parseTypeScript),
};

async function parse(source: SourceText): Promise<CodeFile> {
  const { path, text } = source;
  if (text.length > LIMITS.codeCharacters)
    throw tooLarge(path, LIMITS.codeCharacters, 'source code');
  const file = emptyFile(source);
  const fill = await FRONT_ENDS[file.language]();
  try {
    fill(file);
  } catch (error) {
    // A long chain of calls or operators fills the stack before its depth is known.
    const isOverflow = (error as Error).name === 'RangeError';
    throw isOverflow ? nestedTooDeeply(path, LIMITS.codeNesting) : error;
  }
  return file;
}

const syntaxTree = defineStoredFact({
  name: 'syntax tree',
  // The extension chooses the grammar. Go is parsed as fast as its tree is read back.
  contentOf: ({ path, text }: SourceText) =>
    text.length < SHORTEST_STORED || isGoFile(path) ? undefined : `${extname(path)}\0${text}`,
  compute: parse,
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

/** Parses Go, TypeScript and JavaScript. Each parser loads on first use. */
export async function parseFiles(sources: readonly SourceText[]): Promise<CodeFile[]> {
  const files: CodeFile[] = [];
  for (const source of sources) files.push(await parseFile(source));
  return files;
}

/** The whole files that some statements or declarations may be part of. */
const AROUND_FRAGMENT: Record<Language, (text: string) => string[]> = {
  go: (text) => [`package p\nfunc _() {\n${text}\n}\n`, `package p\n${text}\n`],
  typescript: (text) => [`${text}\n`],
};

/** Whether a text would parse as part of a file like this one. */
export async function isCodeFragment({ path, language }: CodeFile, text: string): Promise<boolean> {
  for (const form of AROUND_FRAGMENT[language](text)) {
    const file = await parse({ path, text: form }).catch(ignoreRefusal);
    if (file?.all('error').length === 0) return true;
  }
  return false;
}
