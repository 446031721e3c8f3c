import { groupBy, isGoFile, joinPath, memoiseText, parentOf } from '#core';

/** The workspace files that an import loads: one for TypeScript, a whole package for Go. */
export type ModuleResolver = (from: string, specifier: string) => readonly string[];

export interface ModuleMap {
  /** The only files that an import may lead to. */
  files: ReadonlySet<string>;
  /** Each Go module's path, and its folder. */
  goModules: ReadonlyMap<string, string>;
  /** The TypeScript aliases of a folder. Each gives the paths that a specifier may stand for. */
  aliases: (folder: string) => readonly { pathsOf: (specifier: string) => readonly string[] }[];
}

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];

export function createModuleResolver({ files, goModules, aliases }: ModuleMap): ModuleResolver {
  const packages = groupBy([...files].filter(isGoFile), parentOf);

  function resolveGo(specifier: string): string[] {
    const [module, folder] =
      [...goModules]
        .filter(([path]) => `${specifier}/`.startsWith(`${path}/`))
        .sort(([a], [b]) => b.length - a.length)[0] ?? [];
    if (module === undefined || folder === undefined) return [];
    return packages.get(joinPath(folder, `.${specifier.slice(module.length)}`)) ?? [];
  }

  function resolveScript(folder: string, specifier: string): string[] {
    const targets = specifier.startsWith('.')
      ? [joinPath(folder, specifier)]
      : aliases(folder).flatMap(({ pathsOf }) => pathsOf(specifier));
    for (const target of targets) {
      const stem = target.replace(/\.[cm]?[jt]sx?$/, '');
      const found = scriptAt(stem) ?? scriptAt(joinPath(stem, 'index'));
      if (found !== undefined) return [found];
    }
    return [];
  }

  function scriptAt(stem: string): string | undefined {
    const extension = EXTENSIONS.find((each) => files.has(stem + each));
    return extension && stem + extension;
  }

  // All Go files resolve alike, and so do the scripts of one folder.
  const ofGo = memoiseText(resolveGo);
  const inFolder = memoiseText((folder: string) =>
    memoiseText((specifier: string) => resolveScript(folder, specifier)),
  );
  const resolverOf = memoiseText((from: string) =>
    isGoFile(from) ? ofGo : inFolder(parentOf(from)),
  );
  return (from, specifier) => resolverOf(from)(specifier);
}
