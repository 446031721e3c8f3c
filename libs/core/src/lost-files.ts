import { isWithin, nameOf, parentOf } from './paths';
import { memoise } from './records';
import { PROJECT_MANIFESTS, projectRootFinder, type Project, type Workspace } from './workspace';

const rootFinderOf = memoise(({ projects }: Workspace) =>
  projectRootFinder(projects.map(({ root }) => root)),
);

/**
 * Those of a change's paths that a project no longer has. The files of a project that was removed
 * as a whole are nobody's loss, though they now lie in its parent.
 */
export function filesLostBy(
  project: Project,
  touched: Iterable<string>,
  workspace: Workspace,
): string[] {
  const { snapshot, config } = workspace;
  const rootOf = rootFinderOf(workspace);
  const lost = [...touched].filter((file) => !snapshot.has(file) && rootOf(file) === project.root);
  const removedProjects = lost
    .filter((file) => PROJECT_MANIFESTS.includes(nameOf(file)))
    .map(parentOf)
    .filter((root) => !snapshot.hasDirectory(root));
  return lost.filter(
    (file) => !config.ignores(file) && !removedProjects.some((root) => isWithin(root, file)),
  );
}
