import { createModuleResolver, parseFiles } from '#languages';
import { Code } from '../code';

export async function codeOf(files) {
  const parsed = await parseFiles(Object.entries(files).map(([path, text]) => ({ path, text })));
  const modules = {
    files: new Set(Object.keys(files)),
    goModules: new Map([['shop', '.']]),
    aliases: () => [{ pathsOf: (specifier) => [specifier.replace('@/', 'src/')] }],
  };
  return Code.of(parsed, createModuleResolver(modules));
}
