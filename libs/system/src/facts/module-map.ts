import {
  isGoFile,
  memoise,
  once,
  parentOf,
  type Project,
  type ProjectContext,
  type Workspace,
} from '#core';
import { goModulePath, packageAliases, tsconfigAliases, tsconfigsOver } from '#readers/build-files';
import { isCodeFile, roleInProject, type ModuleMap } from '#languages';
import { goModulesAround, importedGoFolders } from './go-imports';

/** Where the project's imports can lead. It lists no file that the gate's inputs leave out. */
export async function moduleMapOf(plan: ProjectContext): Promise<ModuleMap> {
  const { workspace, project } = plan;
  const { snapshot } = workspace;
  const modules = await goModulesAround(plan);
  const libraries = project.files.some((file) => isCodeFile(file) && !isGoFile(file))
    ? librariesOf(workspace, project)
    : [];
  const goFolders = await importedGoFolders(plan);
  const goFiles =
    goFolders.size === 0
      ? []
      : workspace.projects
          .flatMap(productionFiles)
          .filter((file) => isGoFile(file) && goFolders.has(parentOf(file)));
  const goModules = await Promise.all(
    modules.map(
      async (folder) => [(await goModulePath(snapshot, folder)) ?? folder, folder] as const,
    ),
  );
  const aliases = await Promise.all([
    ...tsconfigsOver(project.root).map((file) => tsconfigAliases(snapshot, file)),
    ...libraries.map(({ root }) => packageAliases(snapshot, root)),
  ]);
  const scripts = libraries.flatMap(productionFiles).filter((file) => !isGoFile(file));
  return {
    files: new Set([...productionFiles(project), ...goFiles, ...scripts]),
    goModules: new Map(goModules),
    aliases: once(() => aliases.flat()),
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
  if (!project.dependencies) return workspace.projects.filter(({ root }) => root !== project.root);
  const found = new Set([project]);
  for (const { dependencies = [] } of found) {
    for (const library of dependencies.flatMap((name) => byName(workspace).get(name) ?? []))
      found.add(library);
  }
  return [...found].slice(1);
}
