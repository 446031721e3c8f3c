import { isWithin, nameOf, parentOf } from './paths';
import { PROJECT_MANIFESTS, projectRootOf, type Project, type Workspace } from './workspace';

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
  const lost = [...touched].filter(
    (file) => !snapshot.has(file) && projectRootOf(workspace, file) === project.root,
  );
  const removedProjects = lost
    .filter((file) => PROJECT_MANIFESTS.includes(nameOf(file)))
    .map(parentOf)
    .filter((root) => !snapshot.hasDirectory(root));
  return lost.filter(
    (file) => !config.ignores(file) && !removedProjects.some((root) => isWithin(root, file)),
  );
}
