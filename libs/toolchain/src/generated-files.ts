import fs from 'node:fs';
import path from 'node:path';
import { toPosix } from '#core';
import { isWrittenByTool } from '#readers/build-files';
import { looksGenerated, saysGenerated } from '#languages';
import { Git } from '#readers/git';

const ATTRIBUTES = ['linguist-generated', 'linguist-vendored'];

/** The files that people write, of those named from `cwd`. `.gitattributes` has the last word. */
export async function withoutGenerated(cwd: string, files: readonly string[]): Promise<string[]> {
  const pathOf = (file: string): string => toPosix(path.relative(cwd, path.resolve(cwd, file)));
  const declared = await declaredGenerated(Git.around(cwd), files.map(pathOf));
  const isGenerated = (file: string): boolean =>
    declared.get(file) ?? (isWrittenByTool(file) || hasGeneratedContent(path.join(cwd, file)));
  return files.filter((file) => !isGenerated(pathOf(file)));
}

async function declaredGenerated(
  git: Git | undefined,
  files: readonly string[],
): Promise<Map<string, boolean>> {
  const declared = new Map<string, boolean>();
  if (!git || files.length === 0) return declared;
  const fields = await git.fields('check-attr', '-z', ...ATTRIBUTES, '--', ...files);
  for (let at = 0; at + 2 < fields.length; at += 3) {
    const [file = '', attribute, value] = fields.slice(at, at + 3);
    if (value === 'set' || value === 'true') declared.set(file, true);
    else if (value !== 'unspecified' && attribute === 'linguist-generated')
      declared.set(file, false);
  }
  return declared;
}

function hasGeneratedContent(file: string): boolean {
  // What cannot be read goes to the command, which reports it.
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  const text = fs.readFileSync(file, 'utf8');
  if (/\.ya?ml$/.test(file)) return saysGenerated(text.replace(/^#/gm, '//'));
  // In prose, only an opening comment speaks of the whole file, and a star starts a list item.
  if (/\.(mdx?|html)$/.test(file))
    return saysGenerated(`// ${/^\s*<!--\s*(.*)/.exec(text)?.[1] ?? ''}`);
  return !file.endsWith('.json') && looksGenerated(text);
}
