import {
  asRecord,
  asStrings,
  joinPath,
  memoise,
  parentOf,
  readTextIfPresent,
  selfAndAncestors,
  type PlanContext,
  type Project,
  type Snapshot,
  type Workspace,
} from '#core';
import { goDirectives, readJsonObject, readPackageJson } from '#readers/build-files';
import { isCodeFile, roleInProject, type ModuleMap } from '#readers/code';
import { goModulesAround, importedGoFolders, TSCONFIGS } from '../inputs';

type Aliases = ModuleMap['aliases'];

/** Where the project's imports can lead. It lists no file that the gate's inputs leave out. */
export async function moduleMapOf(plan: PlanContext<unknown>): Promise<ModuleMap> {
  const { workspace, project } = plan;
  const { snapshot } = workspace;
  const modules = await goModulesAround(plan);
  const libraries = project.files.some((file) => isCodeFile(file) && !file.endsWith('.go'))
    ? librariesOf(workspace, project)
    : [];
  const goFolders = await importedGoFolders(plan);
  const goFiles =
    goFolders.size === 0
      ? []
      : workspace.projects
          .flatMap(productionFiles)
          .filter((file) => file.endsWith('.go') && goFolders.has(parentOf(file)));
  const goModules = await Promise.all(
    modules.map(async (folder) => {
      const directives = goDirectives(
        (await readTextIfPresent(snapshot, joinPath(folder, 'go.mod'))) ?? '',
      );
      return [directives.find(({ verb }) => verb === 'module')?.args[0] ?? folder, folder] as const;
    }),
  );
  const aliases = await Promise.all([
    ...selfAndAncestors(project.root).flatMap((folder) =>
      TSCONFIGS.map((name) => tsconfigAliases(snapshot, folder, name)),
    ),
    ...libraries.map(packageAliases(snapshot)),
  ]);
  const scripts = libraries.flatMap(productionFiles).filter((file) => !file.endsWith('.go'));
  return {
    files: new Set([...productionFiles(project), ...goFiles, ...scripts]),
    goModules: new Map(goModules),
    aliases: aliases.flat(),
  };
}

const productionFiles = memoise(({ root, files }: Project) =>
  files.filter((file) => isCodeFile(file) && roleInProject(root, file) === 'production'),
);

const byName = memoise(
  ({ projects }: Workspace) => new Map(projects.map((each) => [each.name, each])),
);

/** With Nx's graph, the projects that it depends on. Without, any project that it may import. */
function librariesOf(workspace: Workspace, project: Project): Project[] {
  if (!project.dependencies) return workspace.projects.filter((other) => other !== project);
  const found = new Set([project]);
  for (const { dependencies = [] } of found) {
    for (const library of dependencies.flatMap((name) => byName(workspace).get(name) ?? []))
      found.add(library);
  }
  return [...found].slice(1);
}

async function tsconfigAliases(snapshot: Snapshot, folder: string, name: string): Promise<Aliases> {
  const { baseUrl, paths } = asRecord(
    (await readJsonObject(snapshot, joinPath(folder, name)))?.compilerOptions,
  );
  const base = joinPath(folder, asStrings(baseUrl)[0] ?? '.');
  const aliases = Object.entries(asRecord(paths)).map(
    ([alias, targets]) =>
      [alias, asStrings(targets).map((target) => joinPath(base, target))] as const,
  );
  return baseUrl === undefined ? aliases : [...aliases, ['*', [joinPath(base, '*')]]];
}

const packageAliases = memoise((snapshot: Snapshot) =>
  memoise(async ({ root }: Project): Promise<Aliases> => {
    const { name, raw } = (await readPackageJson(snapshot, root)) ?? {};
    if (name === undefined) return [];
    // `main` usually names a build, so the usual places of its source are tried too.
    const entries = [...asStrings(raw?.main), 'src', '.'].map((entry) => joinPath(root, entry));
    return [
      [name, entries],
      [`${name}/*`, [joinPath(root, 'src/*'), joinPath(root, '*')]],
    ];
  }),
);
