import { extname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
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
import { decodeTrees, encodeTrees } from './stored-tree';

export interface SourceText {
  path: string;
  text: string;
}

/** A shorter text is parsed in less time than it takes to store. */
const SHORTEST_STORED = 300;
/** Opening an entry of the cache costs more than reading one tree from it, so about this many share one. */
const FILES_IN_PACK = 16;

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

/** Gates and projects share a tree for as long as any of them holds it. */
const latest = new Map<string, WeakRef<CodeFile>>();

function heldTree({ path, text }: SourceText): CodeFile | undefined {
  const held = latest.get(path)?.deref();
  return held?.text === text ? held : undefined;
}

async function parseEach(sources: readonly SourceText[]): Promise<CodeFile[]> {
  const files: CodeFile[] = [];
  for (const source of sources) files.push(heldTree(source) ?? (await parse(source)));
  return files;
}

const syntaxTrees = defineStoredFact({
  name: 'syntax trees',
  // The extension chooses the grammar.
  contentOf(pack: readonly SourceText[]) {
    const content = pack
      .map(({ path, text }) => `${extname(path)} ${text.length} ${text}`)
      .join('');
    return content.length < SHORTEST_STORED ? undefined : content;
  },
  compute: parseEach,
  encode: encodeTrees,
  decode: (stored, pack) => decodeTrees(stored, pack.map(emptyFile)),
});

/** A pack ends at a file that its path picks, so adding or removing one file changes one pack. */
function* packsOf(sources: readonly SourceText[]): Iterable<SourceText[]> {
  let pack: SourceText[] = [];
  for (const source of sources) {
    pack.push(source);
    let sum = 0;
    for (let at = 0; at < source.path.length; at++) sum += source.path.charCodeAt(at);
    if (sum % FILES_IN_PACK !== 0 && pack.length < FILES_IN_PACK * 3) continue;
    yield pack;
    pack = [];
  }
  if (pack.length > 0) yield pack;
}

/** Parses Go, TypeScript and JavaScript. Each parser loads on first use. */
export async function parseFiles(sources: readonly SourceText[]): Promise<CodeFile[]> {
  // What a weak reference was last asked for stays alive until the event loop turns.
  if (sources.length > FILES_IN_PACK) await setImmediate();
  const trees = new Map<SourceText, CodeFile | undefined>();
  // Go is parsed too quickly to be worth storing.
  for (const pack of packsOf(sources.filter(({ path }) => !isGoFile(path)))) {
    const files = await (pack.every(heldTree) ? parseEach : syntaxTrees)(pack);
    pack.forEach((source, index) => trees.set(source, files[index]));
  }
  const files: CodeFile[] = [];
  for (const source of sources) {
    const file = heldTree(source) ?? trees.get(source) ?? (await parse(source));
    latest.set(source.path, new WeakRef(file));
    files.push(file);
  }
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
